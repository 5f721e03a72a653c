using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

// Each result must hold the range of the function, be at most 0.1 % and a few last bits wider, and be finite exactly
// where it is defined.
public class BallFunctionTests
{
    private const int Cases = 250;

    [Seeded(Cases)]
    public void Exp(Moderate x) => Check(x, Ball.Exp, Oracle.Exp);

    [Seeded(Cases)]
    public void Log(Moderate x) => Check(x, Ball.Log, Oracle.Log, x.Ball.Lower() > 0);

    [Seeded(Cases)]
    public void Log10(Moderate x) => Check(x, Ball.Log10, t => Oracle.Log(t) / Oracle.Ln10, x.Ball.Lower() > 0);

    [Seeded(Cases)]
    public void Sqrt(Moderate x) => Check(x, Ball.Sqrt, Oracle.Sqrt, x.Ball.Lower() >= 0);

    [Seeded(Cases)]
    public void Sinh(Moderate x) => Check(x, Ball.Sinh, t => (Oracle.Exp(t) - Oracle.Exp(-t)) / 2);

    [Seeded(Cases)]
    public void Cosh(Moderate x) => Check(x, Ball.Cosh, t => (Oracle.Exp(t) + Oracle.Exp(-t)) / 2);

    [Seeded(Cases)]
    public void Tanh(Moderate x) => Check(x, Ball.Tanh, t => 1 - (2 / (Oracle.Exp(2 * t) + 1)));

    [Seeded(Cases)]
    public void Atan(Moderate x) => Check(x, Ball.Atan, t => Oracle.Atan2(t, 1));

    [Seeded(Cases)]
    public void Asin(Moderate x) =>
        Check(x, Ball.Asin, t => Oracle.Atan2(t, Oracle.Sqrt(1 - (t * t))), IsWithinUnit(x.Ball));

    [Seeded(Cases)]
    public void Acos(Moderate x) =>
        Check(x, Ball.Acos, t => Oracle.Atan2(Oracle.Sqrt(1 - (t * t)), t), IsWithinUnit(x.Ball));

    [Seeded(Cases)]
    public void ExpM1(Moderate x) => Check(x, Ball.ExpM1, t => Oracle.Exp(t) - 1);

    [Seeded(Cases)]
    public void LogP1(Moderate x) => Check(x, Ball.LogP1, t => Oracle.Log(1 + t), x.Ball.Lower() > -1);

    [Seeded(Cases)]
    public void Asinh(Moderate x) => Check(x, Ball.Asinh, t => Oracle.Log(t + Oracle.Sqrt((t * t) + 1)));

    [Seeded(Cases)]
    public void Acosh(Moderate x) =>
        Check(x, Ball.Acosh, t => Oracle.Log(t + Oracle.Sqrt((t * t) - 1)), x.Ball.Lower() >= 1);

    [Seeded(Cases)]
    public void Atanh(Moderate x) =>
        Check(x, Ball.Atanh, t => Oracle.Log((1 + t) / (1 - t)) / 2, x.Ball.Lower() > -1 && x.Ball.Upper() < 1);

    [Seeded(Cases)]
    public void SqrtClipped(Moderate x) => Check(x, Ball.SqrtClipped, t => Oracle.Sqrt(Rational.Max(t, 0)));

    [Seeded(Cases)]
    public void Hypot(Moderate x, Moderate y) =>
        AssertEncloses(
            Ball.Hypot(x.Ball, y.Ball),
            x.Ball.Points().SelectMany(_ => y.Ball.Points(), (s, t) => Oracle.Sqrt((s * s) + (t * t))),
            doubt: Oracle.Doubt
        );

    [Seeded(2 * Cases)]
    public void SinAndCos(Moderate x)
    {
        Rational[] points = [.. x.Ball.Points(), .. QuarterTurns(x.Ball).Select(k => k * Oracle.Pi / 2)];
        AssertEncloses(Ball.Sin(x.Ball), points.Select(Oracle.Sin), doubt: Oracle.Doubt);
        AssertEncloses(Ball.Cos(x.Ball), points.Select(Oracle.Cos), doubt: Oracle.Doubt);
    }

    [Seeded(Cases)]
    public void Tan(Moderate sample)
    {
        // At a few bits, a pole just outside the ball cannot be told from one inside.
        Moderate x = new(new(sample.Ball.Midpoint, sample.Ball.Radius, 200));
        Check(x, Ball.Tan, t => Oracle.Sin(t) / Oracle.Cos(t), QuarterTurns(x.Ball).All(k => k % 2 == 0));
    }

    [Seeded(Cases)]
    public void Atan2(Moderate up, Moderate across)
    {
        (Ball y, Ball x) = (up.Ball, across.Ball);
        Ball angle = Ball.Atan2(y, x);
        Assert.Equal(!(y.Holds(0) && x.Holds(0)), angle.IsFinite);
        if (angle.IsFinite)
        {
            bool crossesCut = x.Upper() < 0 && y.Lower() < 0 && y.Upper() >= 0;
            AssertEncloses(
                angle,
                crossesCut ? [-Oracle.Pi, Oracle.Pi] : y.Points().SelectMany(_ => x.Points(), Oracle.Atan2),
                doubt: Oracle.Doubt
            );
        }
    }

    [Seeded(Cases)]
    public void RealPower(Moderate first, Moderate second)
    {
        Ball x = Ball.Abs(first.Ball),
            y = second.Ball.ScaleByPowerOfTwo(-5),
            power = Ball.Pow(x, y);
        Assert.Equal(x.Lower() > 0 || y.Lower() >= 0, power.IsFinite);
        if (power.IsFinite)
        {
            AssertEncloses(
                power,
                x.Points()
                    .SelectMany(
                        _ => y.Points(),
                        (s, t) =>
                            t.IsZero ? 1
                            : s.IsZero ? 0
                            : Oracle.Exp(t * Oracle.Log(s))
                    ),
                doubt: Oracle.Doubt
            );
        }
    }

    [Seeded]
    public void BoundedFunctionsStayWithinOne(Ball x) =>
        Assert.All([Ball.Sin(x), Ball.Cos(x), Ball.Tanh(x)], value => Assert.True(IsWithinUnit(value)));

    private static bool IsWithinUnit(Ball x) => x.Lower() >= -1 && x.Upper() <= 1;

    private static IEnumerable<int> QuarterTurns(Ball x)
    {
        int first = (int)Rational.Ceiling(2 * x.Lower() / Oracle.Pi);
        return Enumerable.Range(first, (int)Rational.Floor(2 * x.Upper() / Oracle.Pi) - first + 1);
    }

    private static void Check(
        Moderate x,
        Func<Ball, Ball> function,
        Func<Rational, Rational> oracle,
        bool defined = true
    )
    {
        Ball result = function(x.Ball);
        Assert.Equal(defined, result.IsFinite);
        if (defined)
        {
            AssertEncloses(result, x.Ball.Points().Select(oracle), doubt: Oracle.Doubt);
        }
    }
}
