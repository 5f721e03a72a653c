using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>
/// The bounds that long and stiff steps need, against flows in closed form. Each step runs from 0 to 2, so that A = Df.
/// </summary>
public class StiffBoundsTests
{
    private const int Bits = 200;

    // With the rate k, the modes are (1, 1) at −1 and (1, −1) at −1 − 2k.
    [Theory]
    [InlineData(30)]
    [InlineData(10_000)]
    [InlineData(1_000_000)]
    public void TheMatrixOfAFastExchangeIsNarrow(int rate)
    {
        StepBounds step = Prove($"x'={rate}*(y-x)-x\ny'={rate}*(x-y)-y").Bounds;
        Ball slow = Exp(-2) / 2;
        Ball fast = Exp(-2 - 4 * rate) / 2;
        AssertHolds(step, [slow + fast, slow - fast, slow - fast, slow + fast], 1e-4);
    }

    [Fact]
    public void TheMatrixFollowsARateThatChanges() =>
        AssertHolds(
            Prove("x'=-40*x\ny'=y*cos(t)").Bounds,
            [Exp(-80), Ball.Zero, Ball.Zero, Ball.Exp(Ball.Sin(Ball.FromRational(2, Bits)))],
            1e-6
        );

    [Fact]
    public void ARotationDoesNotCountAsGrowth()
    {
        StepBounds step = Prove("x'=20*y\ny'=-20*x").Bounds;
        Ball angle = Ball.FromRational(40, Bits);
        AssertHolds(step, [Ball.Cos(angle), Ball.Sin(angle), -Ball.Sin(angle), Ball.Cos(angle)], 1e-7);
        Assert.All(step.Growth, bound => Assert.InRange(bound, 1, 8));
        Assert.All(step.GrowthIntegral, bound => Assert.InRange(bound, 1.25, 16));
    }

    // The flow is e^−s (3, −2; 3, −2) + e^−1000s (−2, 2; −3, 3), and the first row of A grows by itself.
    [Fact]
    public void AFastModeAlongNoAxisDoesNotCountAsGrowth()
    {
        StepBounds step = Prove("x'=1997*x-1998*y\ny'=2997*x-2998*y").Bounds;
        Ball slow = Exp(-2);
        Ball fast = Exp(-2000);
        AssertHolds(step, [3 * slow - 2 * fast, 2 * fast - 2 * slow, 3 * slow - 3 * fast, 3 * fast - 2 * slow], 1e-6);
        Assert.All(step.Growth.Zip([2.97, 1.98, 2.97, 1.98]), pair => Assert.InRange(pair.First, pair.Second, 7));
        Assert.All(step.GrowthIntegral.Zip([2.59, 1.72, 2.59, 1.72]), pair =>
            Assert.InRange(pair.First, pair.Second, 1.1 * pair.Second)
        );
    }

    // The flow grows by e to the given power, which the mean of A, a pair's diagonal, or the guessed inverse would
    // miss.
    [Theory]
    [InlineData("x'=3*(t-1)*x\ny'=-y", 1, false, 1.5)]
    [InlineData("x'=y\ny'=x", 1, true, 1.32)]
    [InlineData("x'=x\ny'=-y", 0.8, false, 2)]
    public void AnyBasisBoundsTheGrowth(string text, double inverse, bool isPair, double exponent)
    {
        var growth = new StepGrowth(Bound(text).Local.Field, [1, 1]);
        Assert.NotNull(growth.TightenBySeries(new Ellipse(8)));
        growth.TightenIn(new Basis([1, 0, 0, 1], [inverse, 0, 0, inverse], [isPair, false]));
        Assert.InRange(growth.BitsInBasis * Math.Log(2), exponent, 7);
        Assert.InRange(growth.Bits * Math.Log(2), exponent, 7);
    }

    // A guess of 0 is wrong by its jump alone, and a guess of 1 by its residual alone.
    [Theory]
    [InlineData("x'=x", 0.0, 2.0)]
    [InlineData("x'=x*(t-1)^16", 1.0, 2.0 / 17)]
    [InlineData("x'=x/100", 1.0, 0.02)]
    public void ACheckedGuessHoldsTheMatrixHoweverWrongItIs(string text, double constant, double exponent)
    {
        LocalBounds local = Bound(text).Local;
        var check = new DualCheck(local.Field.Couplings);
        double[] guess = new double[DualCheck.Stride];
        guess[0] = constant;
        check.Begin(local);
        Assert.Null(StepProver.Complete(local, check, Recipe(1), []));
        Assert.True(check.TryOpen(2, new Ellipse(8)));
        check.Take(guess, 1);
        AssertHolds(
            StepProver.Complete(local, check, Recipe(1), []).Bounds,
            [Ball.Exp(Ball.FromDouble(exponent, Bits))],
            1000
        );
    }

    // Each row of the guess is that of I, or is dropped whatever its coefficients.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DroppedColumnsOfAGuessCountAsZero(bool keepsDiagonal)
    {
        LocalBounds local = Bound("x'=y\ny'=-y/1024").Local;
        var check = new DualCheck(local.Field.Couplings);
        check.Begin(local);
        Assert.True(check.TryOpen(2, new Ellipse(8)));
        for (int row = 0; row < 2; row++)
        {
            double[] guess = new double[2 * DualCheck.Stride];
            guess[row * DualCheck.Stride] = 1;
            guess[(1 - row) * DualCheck.Stride] = double.NaN;
            check.Take(guess, 1, [keepsDiagonal && row == 0, keepsDiagonal && row == 1]);
        }

        Ball decay = Ball.Exp(Ball.FromDouble(-2, Bits) / Ball.FromDouble(1024, Bits));
        Ball drive = (Ball.FromDouble(1, Bits) - decay) * Ball.FromDouble(1024, Bits);
        AssertHolds(
            StepProver.Complete(local, check, Recipe(2), []).Bounds,
            [Ball.FromDouble(1), drive, Ball.FromDouble(0), decay],
            1000
        );
    }

    // The modes of a chain with fixed ends are sines, so its flow is known. Most of each row is far below rounding.
    [Fact]
    public void TheMatrixOfALongChainIsBandedAndHoldsTheFlow()
    {
        const int Size = 61;
        StepBounds step = Prove("v1'=v2-2*v1\nv[2..60]'=v[j-1]-2*v[j]+v[j+1]\nv61'=v60-2*v61").Bounds;
        Ball angle = Ball.Pi(Bits) / Ball.FromDouble(Size + 1, Bits);
        Ball[] sines = [.. Enumerable.Range(0, 2 * Size + 2).Select(k => Ball.Sin(angle * Ball.FromDouble(k, Bits)))];
        Ball[] decays =
        [
            .. Enumerable
                .Range(0, Size + 1)
                .Select(k =>
                    Ball.Exp(
                        (Ball.Cos(angle * Ball.FromDouble(k, Bits)) - Ball.FromDouble(1, Bits))
                            * Ball.FromDouble(4, Bits)
                    )
                ),
        ];
        Ball Flow(int index) =>
            Enumerable
                .Range(1, Size)
                .Select(k =>
                    decays[k]
                    * sines[k * (index / Size + 1) % sines.Length]
                    * sines[k * (index % Size + 1) % sines.Length]
                )
                .Aggregate((sum, term) => sum + term) / Ball.FromDouble((Size + 1) / 2, Bits);

        AssertHolds(step, [.. Enumerable.Range(0, 14 * Size).Select(Flow)], 1e-7);
        Assert.Equal(0, step.StepMatrix.Midpoint[Size - 1]);
    }

    // A is T_16 + T_15 in τ = −x, which is zero at every node.
    [Fact]
    public void WhatTheNodesMissIsCounted()
    {
        LocalBounds local = Bound(
            "c(s)=2*s^2-1\na(s)=4*s^3-3*s\nb(s)=16*s^5-20*s^3+5*s\nx'=x*(c(c(c(c(t-1))))+a(b(t-1)))/100000"
        ).Local;
        var check = new DualCheck(local.Field.Couplings);
        double[] guess = new double[DualCheck.Stride];
        guess[0] = 1;
        check.Begin(local);
        Assert.True(check.TryOpen(2, new Ellipse(8)));
        check.Take(guess, 1);
        AssertHolds(StepProver.Complete(local, check, Recipe(1), []).Bounds, [Exp(new Rational(-2, 25_500_000))], 1);
    }

    [Theory]
    [InlineData("b=1e6*(s*(1-c)-c)\ns'=-b\nc'=b-c\ninit s=5", "10", 0.10062253231, 100)]
    [InlineData(
        "a'=-0.04*a+1e4*b*c\nb'=0.04*a-1e4*b*c-3e7*b^2\nc'=3e7*b^2\ninit a=1",
        "1e11",
        0.2083340149701255e-7,
        300
    )]
    public void StiffKineticsTakeFewSteps(string text, string end, double first, int mostSteps)
    {
        Certificate result = Certifier.Solve(Problem.Parse(text), new() { To = Rational.Parse(end), Digits = 10 });
        Assert.True(result.IsCertified, result.Reason);
        Assert.InRange(result.Points[^1].State[0].ToDouble() / first, 1 - 1e-8, 1 + 1e-8);
        Assert.InRange(result.Statistics.Steps, 1, mostSteps);
    }

    private static Ball Exp(Rational exponent) => Ball.Exp(Ball.FromRational(exponent, Bits));

    private static StepRecipe Recipe(int size) =>
        new(new Method(MethodFamily.ContinuousGauss, 8), 53, 16, new long[size]);

    private static ProvedStep Prove(string text) =>
        Bound(text, out StepPlanner planner) is { } step ? planner.Complete(step) : null;

    private static BoundedStep Bound(string text) => Bound(text, out _);

    // The solution rests at zero, so only the flow is at stake.
    private static BoundedStep Bound(string text, out StepPlanner planner)
    {
        CompiledSystem system = Problem.Parse(text).Compile();
        using var workspace = new ProductWorkspace(1);
        planner = new StepPlanner(system);
        BigFloat[] state = [.. Enumerable.Repeat(BigFloat.Zero, system.Dimension)];
        return new StepTrials(system, planner, workspace).Repeat(
            Recipe(system.Dimension),
            state,
            new(0, 2),
            null,
            default
        );
    }

    private static void AssertHolds(StepBounds step, Ball[] truth, double widest)
    {
        for (int index = 0; index < truth.Length; index++)
        {
            double radius = step.StepMatrix.Radius[index];
            Ball enclosure = Ball.FromDouble(step.StepMatrix.Midpoint[index]).Widen(Magnitude.FromDouble(radius));
            Assert.True(enclosure.Contains(truth[index]), $"Missed: {truth[index]} is outside {enclosure}.");
            Assert.InRange(radius, 0, widest);
        }
    }
}
