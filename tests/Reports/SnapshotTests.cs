using Certode.Adjoint;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Graph;

namespace Certode.Reports.Tests;

/// <summary>
/// Pins the layout of each form. The certificates are made up, so that tuning the solver moves no snapshot.
/// </summary>
public class SnapshotTests
{
    private static readonly string[] Values =
    [
        "1/3 +/- 1e-22",
        "-2e400 +/- 3e380",
        "0",
        "-1 +/- 0.75",
        "0 +/- 1e-31",
        "0.25",
    ];

    [Theory]
    [InlineData("txt")]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("html")]
    public Task Certified(string form) => Pin(Sample(stop: null, to: 2), form);

    [Theory]
    [InlineData("txt")]
    [InlineData("json")]
    [InlineData("html")]
    public Task Partial(string form) =>
        Pin(Sample(new Stop(StopKind.Tube, "The bound <grew>.", "Try 'more'."), to: 5), form);

    [Fact]
    public void ALongRunGivesASmallPage()
    {
        var random = new Random(1);
        HistoryPoint[] history =
        [
            .. Enumerable
                .Range(0, 200_000)
                .Select(i => new HistoryPoint(
                    i,
                    [random.NextDouble(), random.NextDouble()],
                    [Magnitude.PowerOfTwo(random.Next(-13_000, 13_000))],
                    30
                )),
        ];

        string page = Sample(stop: null, to: 1000, points: 100_000, history).ToHtml();

        Assert.InRange(page.Length, 100_000, 2_000_000);
        Assert.Contains("of the 99,999 times is shown", page);
    }

    private static SettingsTask Pin(Certificate certificate, string form)
    {
        string text = form switch
        {
            "txt" => certificate.ToText(),
            "json" => certificate.ToJson(),
            "csv" => certificate.ToCsv(),
            _ => certificate.ToHtml(),
        };
        return Verify(text.Replace(Product.Version, "VERSION"), form).UseDirectory("Snapshots").UseParameters(form);
    }

    private static Certificate Sample(Stop stop, int to, int points = 2, HistoryPoint[] history = null)
    {
        Problem problem = Problem.Parse("par k=8/3\nx'=k*x_rad\nx_rad'=-x\naux e=ln(x)\ninit x=0.1", "a <b> & c");
        Ball[] balls = [.. Values.Select(value => Ball.Parse(value, 128))];
        CertifiedPoint Point(int i) =>
            new(
                i + 1,
                new(problem.Variables, i == 0 ? [balls[3], balls[4]] : [balls[0], balls[1]]),
                new(problem.Auxiliaries, [i == 0 ? Ball.Indeterminate : balls[i == 1 ? 5 : 2]])
            );
        var findings = new Theorem(
            problem,
            0,
            [.. Enumerable.Range(0, points).Select(Point)],
            [new(Magnitude.Zero, Two(-74), Two(-76), Two(-150)), new(Two(1200), Two(1250), Two(1263), Two(900))]
        );
        return new Certificate(
            new Request(
                problem,
                new()
                {
                    To = to,
                    Every = 1,
                    Precision = 24,
                }
            ),
            [],
            findings,
            stop
        )
        {
            Stability = new(
                problem.Variables,
                [new(Magnitude.One, Two(3), Two(2), Two(1)), new(Two(1300), Two(1305), Two(1302), Two(1301))]
            ),
            Statistics = new()
            {
                Steps = 1200,
                MinDegree = 8,
                MaxDegree = 12,
                MinPrecision = 24,
                MaxPrecision = 24,
            },
            History = history
                ??
                [
                    .. Enumerable
                        .Range(0, 5)
                        .Select(i => new HistoryPoint(i / 2.0, [i * i, 3 - i], [Two((333 * i) - 70)], 3000)),
                ],
        };
    }

    private static Magnitude Two(long exponent) => Magnitude.PowerOfTwo(exponent);
}
