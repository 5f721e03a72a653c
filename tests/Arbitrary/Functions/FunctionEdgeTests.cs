namespace Certode.Arbitrary.Tests;

public class FunctionEdgeTests
{
    private static readonly Dictionary<string, Func<Ball, Ball>> Functions = new Func<Ball, Ball>[]
    {
        Ball.Exp,
        Ball.Log,
        Ball.Log10,
        Ball.Sqrt,
        Ball.Sin,
        Ball.Cos,
        Ball.Tan,
        Ball.Asin,
        Ball.Acos,
        Ball.Atan,
        Ball.Sinh,
        Ball.Cosh,
        Ball.Tanh,
        Ball.ExpM1,
        Ball.LogP1,
        Ball.Asinh,
        Ball.Acosh,
        Ball.Atanh,
        Ball.SqrtClipped,
        Ball.Floor,
        Ball.Ceiling,
    }.ToDictionary(function => function.Method.Name);

    // The values are mpmath's, at 40,000 bits.
    [Theory]
    [InlineData("Sin", "1e22", "-0.852200849767188801772705893753")]
    [InlineData("Cos", "1e300", "-0.168214444374245072851875664436")]
    [InlineData("Tan", "1e1000", "-0.863036686362890361462073227731")]
    [InlineData("Sin", "1e10000", "-0.520793745615755165531481546718")]
    [InlineData("Exp", "1e14", "1.52322869645852630860462951438e43429448190325")]
    [InlineData("Exp", "-1e14", "6.56500236848858163711766163302e-43429448190326")]
    [InlineData("Log", "1e-100000000000", "-230258509299.404568401799145468")]
    [InlineData("Sinh", "1e-1000000", "1.00000000000000000000000000000e-1000000")]
    [InlineData("Cosh", "-1e9", "4.00149088533048626652095468718e434294481")]
    [InlineData("Tanh", "1e-30", "1.00000000000000000000000000000e-30")]
    [InlineData("Atan", "-1e1000000", "-1.57079632679489661923132169164")]
    [InlineData("Asin", "1e-1000", "1.00000000000000000000000000000e-1000")]
    [InlineData("Acos", "0.9999999999999999999999999999999999999999", "1.41421356237309504880168872421e-20")]
    [InlineData("Log", "1.0000000000000000000000000000000000000001", "1.00000000000000000000000000000e-40")]
    [InlineData("ExpM1", "-3e-1000", "-3.00000000000000000000000000000e-1000")]
    [InlineData("LogP1", "7e-1000", "7.00000000000000000000000000000e-1000")]
    [InlineData(
        "LogP1",
        "-0.999999999999999999999999999999999999999999999999999999999999",
        "-138.155105579642741041079487281"
    )]
    [InlineData("Asinh", "-1e1000000", "-2302585.78614122624396330087192")]
    [InlineData("Asinh", "3e-500", "3.00000000000000000000000000000e-500")]
    [InlineData("Acosh", "1e50", "115.822401830262229510316804856")]
    [InlineData("Acosh", "1.00000000000000000000000000000000000000000000000001", "1.41421356237309504880168872421e-25")]
    [InlineData(
        "Atanh",
        "0.999999999999999999999999999999999999999999999999999999999999",
        "69.4241263801013431752483597013"
    )]
    public void HugeAndTinyArgumentsKeepTheirDigits(string name, string argument, string expected)
    {
        Ball x = Ball.Parse(argument, 24_000);
        Assert.True(Functions[name](new(x.Midpoint, x.Radius, 128)).TryRound(30, out string text));
        Assert.Equal(expected, text);
    }

    [Fact]
    public void ExactValuesStayExact()
    {
        Assert.All(
            [
                Ball.Sin(0),
                Ball.Tan(0),
                Ball.Asin(0),
                Ball.Acos(1),
                Ball.Atan(0),
                Ball.Sinh(0),
                Ball.Tanh(0),
                Ball.Log(1),
                Ball.ExpM1(0),
                Ball.LogP1(0),
                Ball.Asinh(0),
                Ball.Acosh(1),
                Ball.Atanh(0),
                Ball.Hypot(0, 0),
                Ball.Hypot(3, -4) - 5,
                Ball.Atan2(0, 2),
                Ball.Pow(0, Ball.Parse("1.5")),
            ],
            zero => Assert.True(zero.IsZero)
        );
        Assert.All(
            [Ball.Exp(0), Ball.Cos(0), Ball.Cosh(0), Ball.Pow(0, Ball.Zero), Ball.Pow(-1, Ball.Parse("1e20"))],
            one => Assert.True(Ball.Equal(one, 1))
        );
        Assert.True(Ball.Equal(Ball.Pow(-2, Ball.Parse("3")), -8));
        Assert.True(Ball.Equal(Ball.Pow(-1, Ball.Parse("100000000000000000001")), -1));
    }

    [Fact]
    public void AnEndAtZeroStaysThere()
    {
        Ball x = new(new(1, -40), Magnitude.PowerOfTwo(-40), 64);
        Assert.All(
            [Ball.Sin(x), Ball.Tan(x), Ball.Asin(x), Ball.Atan(x), Ball.Sinh(x), Ball.Tanh(x), Ball.Sqrt(x)],
            value => Assert.Equal(Rational.Zero, value.Lower())
        );
    }

    [Fact]
    public void UndefinedResultsAreIndeterminate()
    {
        Assert.All(Functions.Values, function => Assert.False(function(Ball.Indeterminate).IsFinite));
        Assert.All(
            [
                Ball.Log(0),
                Ball.Tan(Ball.Pi(64) / 2),
                Ball.Pow(-8, Ball.Parse("1/3")),
                Ball.Pow(0, Ball.Parse("-0.5")),
                Ball.Pow(1, Ball.Indeterminate),
                Ball.Atan2(0, 0),
                Ball.Exp(Ball.Parse("1e15")),
            ],
            result => Assert.False(result.IsFinite)
        );
    }

    // Each ball ends just past π/2, nearer than the rounding of its reduced midpoint.
    [Fact]
    public void ATangentDoesNotStepOverAPoleAtItsEnd()
    {
        BigFloat midpoint = new(9, -2);
        int finite = 0;
        for (int bits = 4; bits <= 20; bits++)
        {
            for (int gap = 1; gap <= 24; gap++)
            {
                Magnitude radius = (
                    Ball.Exact(midpoint, 200) - (Ball.Pi(200) / 2) - Ball.Exact(new(gap, -28 - bits), 200)
                ).LowerMagnitude;
                Ball tan = Ball.Tan(new(midpoint, radius, bits)),
                    atEnd = Ball.Tan(Ball.Exact(BigFloat.AddExact(midpoint, -radius.ToBigFloat()), 200));
                Assert.True(tan.Overlaps(atEnd), $"{bits} bits, gap {gap}: {tan} misses {atEnd:G5}");
                finite += tan.IsFinite ? 1 : 0;
            }
        }

        Assert.True(finite > 0);
    }

    [Fact]
    public void BeyondReachGivesWhatIsKnown()
    {
        Assert.Equal("0 +/- 1.0", Ball.Sin(new(new(1, 1_000_000_000), Magnitude.Zero, 64)).ToString());
        Assert.True(Ball.Less(Ball.Abs(Ball.Exp(Ball.Parse("-1e300"))), Ball.Parse("1e-300000000000000")));
        Assert.Equal("1.000000000", Ball.Tanh(Ball.Parse("1e300")).ToProvedDigits(10));
    }

    [Seeded(500)]
    public void TheValueAtTheMidpointIsReachedAtTheEndsOfTheRange(Extreme first, Extreme second)
    {
        (Ball x, Ball y) = (first.Ball, second.Ball);
        Ball centre = new(x.Midpoint, Magnitude.Zero, 300);
        Assert.All(Functions.Values, function => Assert.True(function(x).Overlaps(function(centre))));
        Assert.True(Ball.Hypot(x, y).Overlaps(Ball.Hypot(centre, y)));
        Assert.True(Ball.Pow(x, y).Overlaps(Ball.Pow(centre, y)) && Ball.Atan2(x, y).Overlaps(Ball.Atan2(centre, y)));
    }
}
