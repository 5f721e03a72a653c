using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Galerkin.Tests.Solver;

/// <summary>The packed step against the same step in plain balls (docs/internals/proof.md, P1 and P2).</summary>
public class StepOracleTests
{
    private static Gen<Case> Cases(int highestDegree, params int[] bits) =>
        from model in Gen.OneOf(Draw.PolynomialModels, Draw.ElementaryModels)
        from method in Draw.Methods(highestDegree)
        from start in Draw.Numbers(1)
        from length in Draw.Fractions("1/10", "-1/8", "1/32")
        from precision in Gen.Elements(bits)
        select new Case(model, method, start, start + length, precision);

    [Fact]
    public void TheSolvedStepIsTheCollocationStep() =>
        Seeded.ForAll(Cases(10, 27, 53, 100, 170), 40, Agrees).AssertShare(0.8, solved => solved, "were solved");

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 33)]
    [InlineData(MethodFamily.ContinuousLobatto, 17)]
    [InlineData(MethodFamily.Discontinuous, 24)]
    public void AStepOfManyLimbsAndVectorsIsTheCollocationStep(MethodFamily family, int degree)
    {
        (Formula x, Formula y) = (Formula.Variable(0), Formula.Variable(1));
        var model = new Model([y + Formula.Time, new Rational(1, 3) * (1 - x * x) * y - x], [1, new(-1, 3)]);
        Assert.True(Agrees(new(model, new(family, degree), 0, new(1, 64), 450)));
    }

    [Fact]
    public void TheResidualTheJumpAndTheSeriesOfAnySlopesAreEnclosed()
    {
        var cases =
            from drawn in Cases(20, 42, 63, 147, 420)
            from slopes in Draw.Numbers(1).ArrayOf(drawn.Method.NodeCount).ArrayOf(drawn.Model.Size)
            select (drawn, slopes);
        Seeded
            .ForAll(cases, 60, pair =>
                Encloses(pair.drawn, _ =>
                    [.. pair.slopes.Select(row => row.Select(slope => Ball.FromRational(slope / 8, 500)).ToArray())]
                )
            )
            .AssertShare(0.8, finite => finite, "were finite");
    }

    // With the right slopes the residual is all rounding, so only its radius can hold it.
    [Fact]
    public void AResidualThatIsAllRoundingIsEnclosed() =>
        Seeded
            .ForAll(Cases(4, 42, 63), 60, drawn => Encloses(drawn, plain => plain.Collocate(drawn.Bits + 30)))
            .AssertShare(0.8, finite => finite, "were finite");

    private static bool Agrees(Case drawn)
    {
        BigFloat[] state = PackedSteps.StartOf(drawn.Model, drawn.Bits);
        var span = new StepSpan(drawn.Start, drawn.End);
        var plain = new PlainStep(drawn.Model, drawn.Method, span, state, drawn.Bits);
        if (plain.Collocate(drawn.Bits + 30) is not { } slopes)
        {
            return false;
        }

        Step step = PackedSteps.Solve(drawn.Model.ToProblem().Compile(), drawn.Method, span, state, drawn.Bits);
        Assert.NotNull(step);
        Polynomial[] path = plain.Integrate(slopes);
        for (int c = 0; c < state.Length; c++)
        {
            Ball distance = path[c].At(1) - Ball.Exact(step.Next[c], plain.Bits);
            Assert.InRange(distance.UpperMagnitude, Magnitude.Zero, Magnitude.PowerOfTwo(2 - drawn.Bits));
            Assert.InRange(
                (distance - step.Jump[c]).UpperMagnitude,
                Magnitude.Zero,
                Magnitude.PowerOfTwo(-drawn.Bits - 4)
            );
            Assert.InRange(step.Residual[c], Magnitude.Zero, Magnitude.PowerOfTwo(-drawn.Bits - 4));
        }

        return true;
    }

    private static bool Encloses(Case drawn, Func<PlainStep, Ball[][]> choose)
    {
        BigFloat[] state = PackedSteps.StartOf(drawn.Model, drawn.Bits);
        var span = new StepSpan(drawn.Start, drawn.End);
        var plain = new PlainStep(drawn.Model, drawn.Method, span, state, drawn.Bits);
        if (
            choose(plain) is not { } slopes
            || PackedSteps.WithSlopes(
                drawn.Model.ToProblem().Compile(),
                drawn.Method,
                span,
                state,
                slopes,
                PackedVector.LimbsFor(drawn.Bits),
                drawn.Bits
            )
                is not { } step
        )
        {
            return false;
        }

        Polynomial[] path = plain.Integrate(slopes);
        Ball[][] residuals = [.. plain.Nodes.Select(node => plain.Residual(path, node))];
        List<Polynomial> legendre = Polynomial.Legendre(drawn.Method.NodeCount, plain.Bits);
        Magnitude rounding = Magnitude.PowerOfTwo(24 - drawn.Bits);
        for (int c = 0; c < state.Length; c++)
        {
            Magnitude residual = residuals.Max(values => values[c].LowerMagnitude);
            Assert.InRange(step.Residual[c], residual, residual * Magnitude.FromDouble(1.01) + rounding);
            Assert.True(
                step.Jump[c].Overlaps(path[c].At(1) - Ball.Exact(step.Next[c], plain.Bits)),
                "The jump is missed."
            );
            Assert.InRange(step.Jump[c].Radius, Magnitude.Zero, rounding);

            (Ball[] values, Ball[] slopeValues) = (Expand(path[c], legendre), Expand(path[c].Derivative(), legendre));
            for (int k = 0, index = c * values.Length; k < values.Length; k++, index++)
            {
                Assert.True(
                    step.Polynomial.Values[index].ToBall().Overlaps(values[k]),
                    $"The coefficient {k} of U is missed."
                );
                Assert.InRange(step.Polynomial.Values[index].Radius.ToDouble(), 0, 1e-9);
                Assert.True(
                    slopeValues[k].LowerMagnitude <= step.Polynomial.SlopeSizes[c, k],
                    $"The coefficient {k} of K is missed."
                );
            }
        }

        return true;
    }

    private static Ball[] Expand(Polynomial rest, List<Polynomial> legendre)
    {
        var coefficients = new Ball[legendre.Count];
        for (int k = legendre.Count - 1; k >= 0; k--)
        {
            coefficients[k] = rest[k] / legendre[k][k];
            rest += -coefficients[k] * legendre[k];
        }

        return coefficients;
    }

    private sealed record Case(Model Model, Method Method, Rational Start, Rational End, int Bits);
}
