using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using MathNet.Numerics.LinearAlgebra;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class ProblemTests
{
    public static TheoryData<string> Examples => [.. Problem.ExampleNames];

    [Theory]
    [MemberData(nameof(Examples))]
    public void ExamplesReadBackFromTheirOwnText(string name)
    {
        var example = Problem.Example(name);
        Assert.NotNull(example.EndTime);
        Assert.Empty(example.Warnings);
        Assert.True(example.IsSwitched || example.FirstSlopes().All(slope => slope.IsFinite));
        Assert.Equal(example.ToOde(), Problem.Parse(example.ToOde()).ToOde());
    }

    [Theory]
    [InlineData("pendulum")]
    [InlineData("double-pendulum")]
    [InlineData("kepler")]
    public void ExamplesConserveTheirEnergy(string name)
    {
        CompiledSystem system = Problem.Example(name).Compile();
        Ball[] state = [.. Enumerable.Range(1, system.Dimension).Select(n => Ball.FromRational(new(n * n, 7), Bits))];
        Ball[] moved =
        [
            .. state.Zip(system.Slopes.Evaluate(state, 0, Bits), (value, slope) =>
                value + slope.ScaleByPowerOfTwo(-100)
            ),
        ];
        Ball change = system.Auxiliaries.Evaluate(moved, 0, Bits)[0] - system.Auxiliaries.Evaluate(state, 0, Bits)[0];
        Assert.True(change.UpperMagnitude < Magnitude.One.ScaleByPowerOfTwo(-180));
    }

    [Fact]
    public void ALambdaIsReadExactly()
    {
        var rate = Expression.Parameter("k", 0.1);
        var problem = Problem.Create((t, u) => [(rate * u[1]) + t, (8 * u[0] / 3) - 0.3m], [1, 1e-3], ["x", "v"]);
        AssertExactly("0.0001 71/30", problem.FirstSlopes());
        Assert.Equal("par k=0.1\nx'=k*v+t\nv'=8*x/3-0.3\ninit x=1\ninit v=0.001\n@ t0=0\ndone\n", problem.ToOde());
    }

    [Theory]
    [InlineData(8.0 / 3)]
    [InlineData(Math.PI)]
    [InlineData(double.NaN)]
    public void ARoundedDoubleIsRefused(double value) => Assert.Throws<ArgumentException>(() => (Expression)value);

    [Fact]
    public void MistakesInALambdaAreNamed()
    {
        Expression foreign = null;
        Problem.Create((t, u) => [foreign = u[0]], [1]);
        AssertRefused("2 components", () => Problem.Create((t, u) => [t, t], [1]));
        AssertRefused("used twice", () => Problem.Create((t, u) => u, [1, 2], ["x", "X"]));
        AssertRefused("built-in", () => Problem.Create((t, u) => u, [1], ["t"]));
        AssertRefused("not a name", () => Problem.Create((t, u) => u, [1], ["a b"]));
        AssertRefused("another problem", () => Problem.Create((t, u) => [foreign], [1]));
        AssertRefused("two values", () =>
            Problem.Create((t, u) => [Expression.Parameter("k", 1) + Expression.Parameter("k", 2)], [1])
        );
    }

    [Fact]
    public void WithChangesOneValueAndWhatFollowsFromIt()
    {
        var problem = Problem.Parse("par a=1\n!b=2*a\nx'=b*x\ny'=y\ninit x=1, y=a");
        AssertExactly("16/3 8/3", problem.With("A", "8/3").FirstSlopes());
        AssertExactly("0.6 3", problem.With("a", 3).With("x", 0.1).FirstSlopes());
        AssertExactly("2 1", problem.FirstSlopes());
        Assert.Equal("pi/2+/-0.000001", problem.With("x", " pi/2 +/- 1e-6").ValueOf("x"));
        Assert.Equal("3+/-1", problem.With("a", ((Ball)3).Widen(Magnitude.One)).ValueOf("a"));
    }

    [Fact]
    public void MistakesInWithAreNamed()
    {
        var problem = Problem.Parse("par n=2\nx'=sum(1,n)of(x)");
        AssertRefused("it has x, n", () => problem.With("m", 1));
        AssertRefused("range of a sum", () => problem.With("n", 3));
        AssertRefused("finite", () => problem.With("x", Ball.Indeterminate));
        Assert.All(["", "1,5", "t", "n", "1\n2", "1+/-", "ran(1)"], text =>
            AssertRefused("the value for 'x'", () => problem.With("x", text))
        );
        AssertRefused("lorenz, ", () => Problem.Example("lorentz"));
    }

    [Fact]
    public void MathNetValuesAreTakenInBinary()
    {
        Matrix<double> matrix = CreateMatrix.DenseOfRowArrays<double>([0, 1], [-0.5, 2]);
        Problem problem = Problem.Create((t, u) => matrix.Times(u), CreateVector.Dense([4.0, 3]).ToExpressions());
        AssertExactly("3 4", problem.FirstSlopes());
        Ball[] start = problem.WithInitialValues(CreateVector.Dense([0.1, 2])).Compile().InitialValues(Bits);
        Assert.True(start[0].IsExact && start[0].Contains(Rational.FromDouble(0.1)));
        Assert.Equal([0.1, 2], start.ToVector().ToArray());
    }

    private static void AssertRefused(string cause, Func<Problem> action) =>
        Assert.Contains(cause, Assert.Throws<ProblemException>(action).Message, StringComparison.Ordinal);
}
