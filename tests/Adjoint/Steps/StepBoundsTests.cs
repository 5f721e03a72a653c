using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>Each bound of one step against the quantity that it bounds.</summary>
public class StepBoundsTests(ITestOutputHelper output)
{
    private static readonly Formula X = Formula.Variable(0),
        Y = Formula.Variable(1),
        T = Formula.Time;
    private static readonly Method Gauss2 = new(MethodFamily.ContinuousGauss, 2),
        Radau3 = new(MethodFamily.Discontinuous, 3);

    [Fact]
    public void PolynomialStepsAreBounded() =>
        Check(Draw.PolynomialModels, Draw.Fractions("1/8", "-1/3", "1/2", "1", "-1"), 80);

    [Fact]
    public void StepsWithElementaryFunctionsAreBounded() =>
        Check(Draw.ElementaryModels, Draw.Fractions("1/8", "-1/3", "1/2", "-1"), 50);

    [Fact]
    public void StiffStepsAreBounded() => Check(Draw.StiffModels, Draw.Fractions("1/8", "1/2"), 12);

    [Theory]
    [InlineData(3)]
    [InlineData(-3)]
    [InlineData(-40)]
    public void GAndJAreSharpForGrowthAndDecay(int rate)
    {
        Sharpness sharpness = Judge(new(new([rate * X], [1]), Radau3, 0, 1));
        Assert.InRange(sharpness.Growth, 0.9, 1);
        Assert.InRange(sharpness.Integral, 0.9, 1);
    }

    [Fact]
    public void GIsSharpWhereACouplingRisesAndDiesAway() =>
        Assert.InRange(
            Judge(new(new([-8 * X + Y, -8 * Y], [1, 1]), Radau3, 0, new(3, 4)) { Scale = [3, -2] }).Growth,
            0.9,
            1
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TheUnsolvedPartIsSharpForAConstantResidual(int rate) =>
        Assert.InRange(Judge(new(new([rate * X], [0]), Radau3, 0, new(1, 8)) { Offset = new(1, 1000) }).Defect, 0.8, 1);

    [Fact]
    public void TheResidualIsSharpForAlternatingSignsAtTheNodes() =>
        Assert.InRange(
            Judge(new(new([0], [1]), new(MethodFamily.ContinuousGauss, 6), 0, 1) { Ripple = new(1, 1000) }).Residual,
            0.5,
            1
        );

    [Fact]
    public void TheJumpIsSharpWhereTheMethodIsExact() =>
        Assert.InRange(Judge(new(new([new Rational(1, 3)], [1]), Gauss2, 0, 1) { Bits = 20 }).Defect, 0.99, 1);

    [Fact]
    public void TheRangeIsSharpForAStraightLine() =>
        Assert.InRange(Judge(new(new([1], [1]), Gauss2, 0, -1)).Range, 0.99, 1);

    // The slope is the first power of the time that the rule cannot integrate.
    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 1)]
    [InlineData(MethodFamily.ContinuousGauss, 3)]
    [InlineData(MethodFamily.ContinuousLobatto, 1)]
    [InlineData(MethodFamily.ContinuousLobatto, 2)]
    [InlineData(MethodFamily.Discontinuous, 0)]
    [InlineData(MethodFamily.Discontinuous, 2)]
    public void TheDefectIsNearTheErrorOfTheRule(MethodFamily family, int degree)
    {
        var method = new Method(family, degree);
        Assert.InRange(
            Judge(
                new(
                    new([Enumerable.Repeat(T, method.Order).Aggregate((product, factor) => product * factor)], [0]),
                    method,
                    -1,
                    1
                )
            ).Defect,
            0.1,
            1
        );
    }

    // The source vanishes at the nodes, so U = 0, and the rule errs only because Φ varies.
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void TheDefectCountsTheFlowOnAndOffTheRealAxis(int rate) =>
        Assert.InRange(
            Judge(
                new(
                    new([rate * X + Polynomial.Legendre(8, 100)[8].ToFormula()], [0]),
                    new(MethodFamily.ContinuousGauss, 8),
                    -1,
                    1
                )
            ).Defect,
            1e-7,
            1
        );

    [Fact]
    public void TheMatrixHoldsNextToAPole() =>
        Assert.InRange(
            Judge(
                new(new([new Rational(1, 1_000_000) * X / (new Rational(4001, 4000) - T)], [0]), Gauss2, -1, 1)
                {
                    IsExplicit = true,
                }
            ).Matrix,
            1e-11,
            1
        );

    [Fact]
    public void TheMatrixHoldsWhereTheJacobianCancels() =>
        Assert.InRange(
            Judge(new(new([X * (Y - 1_000_000_000), 1], [0, new(3_000_000_001, 3)]), Gauss2, 0, 1)).Matrix,
            1e-5,
            1
        );

    [Fact]
    public void TheDefectOfAStiffStepKnowsOfTheDecay() =>
        Assert.InRange(
            Judge(new(new([-300 * (X - T * T * T)], [0]), new(MethodFamily.ContinuousGauss, 1), 0, 1)).Defect,
            0.01,
            1
        );

    [Fact]
    public void TheStiffMatrixFollowsASlowVariableAndTheTime()
    {
        Assert.InRange(
            Judge(new(new([-400 * X, Y * Y], [0, new(1, 2)]), Radau3, 0, 1) { IsExplicit = true }).Matrix,
            1e-4,
            1
        );
        Assert.InRange(
            Judge(new(new([-400 * X, T * T * Y], [0, 0]), Radau3, 0, 1) { IsExplicit = true }).Matrix,
            1e-4,
            1
        );
    }

    // The one coupling underflows, or passes the largest weight of the norm, in the scaled variables.
    [Theory]
    [InlineData(1200, 0)]
    [InlineData(520, -520)]
    [InlineData(0, -1060)]
    [InlineData(-100, 110)]
    [InlineData(1L << 40, 1L << 40)]
    [InlineData(-1L << 40, -1L << 40)]
    public void TheBoundsHoldUnderAnAbsurdScale(long first, long second) =>
        Judge(
            new(new([X * Y - T, -Y], [1, new(1, 2)]), Radau3, 1, new(1, 2))
            {
                Scale = [first, second],
                Ripple = new(1, 1000),
            }
        );

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 17)]
    [InlineData(MethodFamily.ContinuousLobatto, 17)]
    public void TheBoundsHoldBackwardWithFoldedTables(MethodFamily family, int degree) =>
        Judge(new(new([T * Y, -2 * X], [1, new(1, 2)]), new(family, degree), 1, new(1, 4)) { Offset = new(1, 1000) });

    private Sharpness Judge(StepCase drawn)
    {
        Sharpness sharpness = Sharpness.Of(Assert.IsType<CheckedStep>(drawn.Prove()));
        output.WriteLine(sharpness.ToString());
        return sharpness;
    }

    private void Check(Gen<Model> models, Gen<Rational> lengths, int count)
    {
        var cases =
            from model in models
            from method in Draw.Methods(7)
            from start in Draw.Numbers(1)
            from length in lengths
            from bits in Gen.Elements(12, 27, 64, 64)
            from errors in Draw.Fractions("0", "0", "0", "1e-9", "-1e-3").ArrayOf(2)
            from scale in Gen.Elements(0L, 0, 3, -5).ArrayOf(model.Size)
            select new StepCase(model, method, start, start + length)
            {
                Bits = bits,
                Offset = errors[0],
                Ripple = errors[1],
                Scale = scale,
            };

        List<Sharpness> all = Seeded.ForAll(cases, count, drawn =>
                drawn.Prove() is { } step ? Sharpness.Of(step) : null
            ),
            proved = all.FindAll(outcome => outcome is not null);
        output.WriteLine(
            $"{proved.Count} of {all.Count} proved; sharpest: "
                + new Sharpness(
                    proved.Max(s => s.Matrix),
                    proved.Max(s => s.Growth),
                    proved.Max(s => s.Integral),
                    proved.Max(s => s.Defect),
                    proved.Max(s => s.Residual),
                    proved.Max(s => s.Range)
                )
        );
        all.AssertShare(0.7, outcome => outcome is not null, "were proved");
        all.AssertShare(0.3, outcome => outcome?.Defect > 0.05, "had a defect above a twentieth of its bound");
    }
}
