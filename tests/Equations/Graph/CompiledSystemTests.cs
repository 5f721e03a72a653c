using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class CompiledSystemTests
{
    [Fact]
    public void LorenzHasItsKnownDerivatives()
    {
        CompiledSystem lorenz = Problem.Example("lorenz").Compile();
        AssertExactly("1 0 0", lorenz.InitialValues(Bits));
        AssertExactly("10 23 -6", lorenz.Slopes.At(0, 1, 2, 3));
        Assert.Equal(
            [new(0, 0), new(0, 1), new(1, 0), new(1, 1), new(1, 2), new(2, 0), new(2, 1), new(2, 2)],
            lorenz.JacobianEntries
        );
        AssertExactly("-10 10 25 -1 -1 2 1 -8/3", lorenz.Jacobian.At(0, 1, 2, 3));
        Assert.Equal([new(1, 0, 2), new(2, 0, 1)], lorenz.HessianEntries);
        AssertExactly("-1 1", lorenz.Hessian.At(0, 1, 2, 3));
    }

    [Theory]
    [InlineData("x^16", "y", 4)]
    [InlineData("8*x/3/pi", "y", 1)]
    [InlineData("2*x*y", "-y*x", 3)]
    [InlineData("sin(x-y)", "x+sin(y-x)", 3)]
    [InlineData("x/(1+y)", "y/(y+1)", 4)]
    [InlineData("x+(0.1+0.2-0.3)*exp(y)", "y^1", 0)]
    public void TapesAreShort(string first, string second, int operations) =>
        Assert.Equal(
            operations,
            Problem
                .Parse($"x'={first}\ny'={second}")
                .Compile()
                .Slopes.Instructions.Count(instruction => instruction.HasOperands)
        );

    [Theory]
    [InlineData("x/x", 0)]
    [InlineData("0/x", 0)]
    [InlineData("1/(1/sqrt(x))", -1)]
    [InlineData("1/x-1/x", 0)]
    [InlineData("0*ln(x)", -1)]
    [InlineData("ln(x)", -1)]
    [InlineData("ln(x)^0", -1)]
    [InlineData("sqrt(x)^2", -1)]
    [InlineData("x^2.5", -1)]
    [InlineData("sqrt(t-1)", 1)]
    [InlineData("atan2(x,-1)", 0)]
    public void NoTapeLosesASingularity(string formula, double x)
    {
        CompiledSystem system = Problem.Parse($"y'=y^2\nx'={formula}").Compile();
        Assert.False(system.Slopes.OnDiscs(1, x)[1].IsFinite);
        Assert.NotNull(system.Slopes.Obstacle([Intervals.Disc.One, Intervals.Disc.FromDouble(x)], Intervals.Disc.Zero));
        Assert.Contains(system.Jacobian.OnDiscs(1, x), entry => !entry.IsFinite);
        Assert.Contains(system.Hessian.OnDiscs(1, x), entry => !entry.IsFinite);
    }

    [Fact]
    public void ConstantsKeepTheirPrecisionThroughCancellation()
    {
        Ball value = Problem.Parse("x'=1\ninit x=(exp(1e-60)-1)*1e60").Compile().InitialValues(100)[0];
        Assert.True((value - 1).UpperMagnitude < Magnitude.One.ScaleByPowerOfTwo(-95));
    }

    [Fact]
    public void InitialValuesAreFiniteAtEveryPrecision()
    {
        Ball value = Problem.Parse("par a=1+/-0.999999\nx'=1\ninit x=ln(a)").Compile().InitialValues(4)[0];
        Assert.True(value.IsFinite && value.Contains(-13.8155m) && value.Contains(0.6931m));
    }

    [Fact]
    public void UncertainParametersJoinTheState()
    {
        CompiledSystem system = Problem
            .Parse("par k=2+/-0.5, m=3*k, sure=1+/-0\nx'=m*x*sure\ny'=1\nz'=1\ninit x=1±0.25, y=k, z=0.1")
            .Compile();
        Assert.Equal(["x", "y", "z", "k"], system.Names);
        Assert.Equal([true, true, false, true], Enumerable.Range(0, 4).Select(system.IsUncertain));
        AssertExactly("1 2 0.1 2", system.InitialCentres(Bits));
        AssertExactly("105 1 1 0", system.Slopes.At(0, 5, 0, 0, 7));
        Ball[] start = system.InitialValues(Bits);
        Assert.True(start[0].Contains(0.75m) && start[0].Contains(1.25m) && !start[0].Contains(1.2501m));
        Assert.True(start[1].Contains(1.5m) && start[3].Contains(2.5m));
    }

    [Fact]
    public void DoublesAndDiscsAgreeWithBalls()
    {
        Tape tape = Problem
            .Parse(
                "x'=sqrt(x)+exp(x)*ln(x)-sin(x)/cos(x)^2+tan(x)*asin(x)+acos(x)/atan(x)+atan2(x,-2)+sinh(x)*cosh(2*x)-tanh(x)"
            )
            .Compile()
            .Slopes;
        Ball exact = tape.At(0, 0.25m)[0];
        double[] guess = new double[1];
        tape.Approximate([0.25], 0, new double[tape.Instructions.Length], guess);
        Assert.Equal(exact.ToDouble(), guess[0], 1e-13);
        Assert.True(tape.OnDiscs(0.25)[0] is { IsFinite: true } disc && disc.ToBall().Contains(exact));
    }
}
