using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Search;
using Certode.Equations;

namespace Certode.Dynamics.Tests;

/// <summary>Exact values, and the assertions that hold balls to them.</summary>
internal static class Truth
{
    public const string Seed = "(1506,2781)";

    private const int Bits = 1024;

    private static readonly Model Blank = new(Problem.Parse("unused'=0"));

    public static Runner Runner => Runner.Create(1, null, CancellationToken.None);

    public static Problem Ode(string lines) => Problem.Parse(lines.Replace(" | ", "\n"));

    public static Ball Value(string formula) => Blank.Constant(Blank.Problem.ReadFormula(formula), Bits);

    public static Ball Exact(Rational value) => Ball.FromRational(value, Bits);

    public static void Holds(Ball ball, string formula) => Holds(ball, Value(formula));

    public static void Holds(Ball ball, Ball truth) =>
        Assert.True(ball.IsFinite && truth.IsFinite && ball.Overlaps(truth), $"{ball} misses {truth}");

    /// <summary>The ball holds the value, and has so many digits; of 1 if the value is zero.</summary>
    public static void Proves(Ball ball, string formula, int digits)
    {
        Ball truth = Value(formula);
        Holds(ball, truth);
        Magnitude size = truth.ContainsZero ? Magnitude.One : truth.UpperMagnitude;
        Assert.True(
            ball.Radius * Magnitude.FromDouble(10).Pow(digits) <= size,
            $"{ball} has fewer than {digits} digits"
        );
    }

    /// <summary>The exact eigenvalues can be numbered so that each lies in its own balls.</summary>
    public static void Holds(IReadOnlyList<Eigenvalue> enclosures, IReadOnlyList<(Ball Re, Ball Im)> truth)
    {
        static bool Fits(Eigenvalue balls, (Ball Re, Ball Im) value) =>
            balls.Re.Overlaps(value.Re)
            && balls.Im.Overlaps(value.Im)
            && Ball.Square(balls.Modulus).Overlaps(Ball.Square(value.Re) + Ball.Square(value.Im));
        bool CanNumber(int next, int[] unused) =>
            next == truth.Count
            || unused.Any(index =>
                Fits(enclosures[index], truth[next]) && CanNumber(next + 1, [.. unused.Except([index])])
            );

        Assert.Equal(truth.Count, enclosures.Count);
        Assert.True(
            CanNumber(0, [.. Enumerable.Range(0, truth.Count)]),
            $"{string.Join("; ", enclosures)} miss {string.Join("; ", truth)}"
        );
    }

    public static T Certified<T>(Outcome<T> outcome)
        where T : class
    {
        Assert.True(outcome.IsCertified, outcome.Reason);
        return outcome.Proved;
    }

    public static void Refused<T>(Outcome<T> outcome, string reason)
        where T : class
    {
        Assert.Null(outcome.Proved);
        Assert.Contains(reason, outcome.Reason);
    }

    /// <summary>A multiple of 1/8 that is not zero.</summary>
    public static Rational Eighths(Random random, int most) =>
        new(random.Next(1, most + 1) * ((2 * random.Next(2)) - 1), 8);
}
