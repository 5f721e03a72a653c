using System.Text.Json;
using Certode.Dynamics;
using static Certode.Cli.Tests.Workspace;

namespace Certode.Cli.Tests;

public sealed class EventCommandTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string bounce;

    public EventCommandTests() =>
        bounce = workspace.Write("bounce.ode", "h'=v\nv'=-2\ninit h=1\nglobal -1 h {v=-v}\n@ total=4\n");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void EventsAreInTheJsonAndOnThePage()
    {
        string page = workspace.PathOf("page.html");
        Outcome run = Run(
            "solve",
            bounce,
            "--event",
            "h = 0",
            "--event",
            "max(v,0) > 1.5",
            "--json",
            "-",
            "--report",
            page
        );

        Assert.Equal((0, ""), (run.Code, run.Error));
        JsonElement[] events = [.. run.Json.GetProperty("events").EnumerateArray()];
        Assert.Equal(
            ["h = 0", "max(v,0) > 1.5", "h = 0", "max(v,0) > 1.5"],
            events.Select(found => found.GetProperty("event").GetString())
        );
        Assert.Equal(
            3,
            double.Parse(
                events[2].GetProperty("t").GetProperty("mid").GetString(),
                System.Globalization.CultureInfo.InvariantCulture
            ),
            12
        );
        Assert.Equal("0", events[2].GetProperty("state").GetProperty("h").GetProperty("rad").GetString());
        Assert.Contains("exactly 4 events", File.ReadAllText(page));
        Assert.Contains("The section h = 0", File.ReadAllText(page));
    }

    [Fact]
    public void ARunThatEndsAtItsEventIsCertified()
    {
        Outcome run = Run("solve", bounce, "--until", "v > 0");

        Assert.Equal(0, run.Code);
        Assert.StartsWith("bounce: certified from t = 0 to t = 0.99999", run.Output);
    }

    [Theory]
    [InlineData("--event", "q > 0", "'q'")]
    [InlineData("--until", "h + v", "--until 'h + v'")]
    public void ABadConditionIsRefused(string option, string condition, string words)
    {
        Outcome run = Run("solve", bounce, option, condition);

        Assert.Equal(2, run.Code);
        Assert.Contains(words, run.Error);
    }
}
