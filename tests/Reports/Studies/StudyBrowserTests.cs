using Certode.Equations;
using Certode.Studies;

namespace Certode.Reports.Tests.Studies;

public class StudyBrowserTests(Browser browser) : IClassFixture<Browser>
{
    [SkippableTheory]
    [InlineData("stability", 2)]
    [InlineData("convergence", 3)]
    [InlineData("stepsize", 2)]
    [InlineData("computability", 3)]
    public async Task AStudy(string name, int plots) =>
        Assert.Equal(plots, await browser.Inspect(name, SampleStudies.Named(name).ToHtml()));

    [SkippableFact]
    public async Task ThePaper() => Assert.Equal(4, await browser.Inspect("paper", SampleStudies.Paper().ToHtml()));

    [SkippableFact]
    public async Task AStudyThatEndsAtABlowUp() =>
        Assert.Equal(
            2,
            await browser.Inspect(
                "study-blow-up",
                StabilityStudy.Run(Problem.Parse("y'=y^2\ninit y=1", "<img src=x>"), new() { To = 2 }).ToHtml()
            )
        );
}
