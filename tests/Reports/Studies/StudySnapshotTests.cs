using Certode.Studies;

namespace Certode.Reports.Tests.Studies;

public class StudySnapshotTests
{
    private static readonly string[] Names = ["stability", "convergence", "stepsize", "computability"],
        Forms = ["txt", "json", "csv", "html"];

    public static IEnumerable<object[]> Cases =>
        Names.SelectMany(name => Forms.Select(form => new object[] { name, form }));

    [Theory]
    [MemberData(nameof(Cases))]
    public Task Study(string name, string form)
    {
        var study = SampleStudies.Named(name);
        return Pin(
            name,
            form,
            form switch
            {
                "txt" => study.ToText(),
                "json" => study.ToJson(),
                "csv" => study.ToCsv(),
                _ => study.ToHtml(),
            }
        );
    }

    [Theory]
    [InlineData("txt")]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("md")]
    [InlineData("html")]
    public Task Paper(string form)
    {
        var paper = SampleStudies.Paper();
        return Pin(
            "paper",
            form,
            form switch
            {
                "txt" => paper.ToText(),
                "json" => paper.ToJson(),
                "csv" => paper.ToCsv(),
                "md" => paper.ToMarkdown(),
                _ => paper.ToHtml(),
            }
        );
    }

    // The style sheet is pinned with the page of a solve.
    private static SettingsTask Pin(string name, string form, string text)
    {
        int style = text.IndexOf("<style>", StringComparison.Ordinal);
        text = style < 0 ? text : text[..style] + text[text.IndexOf("</head>", StringComparison.Ordinal)..];
        return Verify(text.Replace(Product.Version, "VERSION"), form)
            .UseDirectory("Snapshots")
            .UseFileName($"{name}-{form}");
    }
}
