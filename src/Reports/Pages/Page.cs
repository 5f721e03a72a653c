using System.Text;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Reports;

/// <summary>Builds one self-contained HTML page, from top to bottom: no script, and nothing to fetch.</summary>
internal sealed class Page(string title)
{
    // This keeps the page small however many equations there are.
    private const int MaxListing = 200_000;

    private readonly StringBuilder body = new();
    private readonly List<Plot> figures = [];

    /// <summary>Each figure so far as an SVG file of its own, in the order of their numbers.</summary>
    public IReadOnlyList<string> ToSvgFigures() => [.. figures.Select(FigureFile.ToSvg)];

    /// <summary>The opening sentence, and under it the key to the styles of <see cref="Evidence"/>.</summary>
    /// <param name="sentence">What the page shows.</param>
    /// <param name="isProved">False sets it as a caution: a partial result or an estimate.</param>
    public Page Claim(Html sentence, bool isProved) =>
        FurtherClaim(sentence, isProved)
            .Add(
                Html.Of(
                    $"<p class=\"key\"><span>{Html.Badge(Evidence.Proved)} rigorous: heavy solid lines, filled markers.</span> <span>{Html.Badge(Evidence.Estimate)} floating point: dashed or thin lines, hollow markers.</span></p>"
                )
            );

    /// <summary>As <see cref="Claim"/>, without the key to the figures.</summary>
    public Page FurtherClaim(Html sentence, bool isProved) =>
        Add(Html.Of($"<p class=\"claim{(isProved ? "" : " caution")}\">{sentence}</p>"));

    public Page Section(Html heading, Evidence? evidence = null) =>
        Add(evidence is { } kind ? Html.Of($"<h2>{heading} {Html.Badge(kind)}</h2>") : Html.Of($"<h2>{heading}</h2>"));

    public Page Paragraph(Html text) => Add(Html.Of($"<p>{text}</p>"));

    /// <summary>Text in a fixed-width font, with its line breaks.</summary>
    public Page Listing(string text) => Add(Html.Of($"<pre>{text.ReplaceLineEndings("\n").TrimEnd()}</pre>"));

    /// <summary>
    /// A problem as an <c>.ode</c> file, with the times of the run in place of those of its own file.
    /// </summary>
    public Page Equations(Problem problem, Rational from, Rational to)
    {
        string listing = problem.Over(from, to).ToOde();
        return Listing(
            listing.Length <= MaxListing ? listing : listing[..MaxListing] + "\n# The listing is cut short here."
        );
    }

    /// <summary>A table whose first column names the row.</summary>
    public Page Table(IEnumerable<Html> headings, IEnumerable<Html[]> rows)
    {
        Add(
            Html.Of(
                $"<div class=\"table\"><table>\n<thead><tr>{Html.Join("", headings.Select(cell => Html.Of($"<th scope=\"col\">{cell}</th>")))}</tr></thead>\n<tbody>"
            )
        );
        foreach (Html[] row in rows)
        {
            Add(
                Html.Of(
                    $"<tr><th scope=\"row\">{row[0]}</th>{Html.Join("", row.Skip(1).Select(cell => Html.Of($"<td>{cell}</td>")))}</tr>"
                )
            );
        }

        return Add(Html.Of($"</tbody></table></div>"));
    }

    /// <summary>Numbered plots, side by side where there is room. A plot with nothing to draw is left out.</summary>
    public Page Figures(params IEnumerable<Plot> plots)
    {
        Add(Html.Of($"<div class=\"figures\">"));
        foreach (Plot plot in plots.Where(plot => !plot.IsEmpty))
        {
            figures.Add(plot);
            Add(Html.Of($"<figure>\n{Html.Trusted(PlotRenderer.ToSvg(plot, "figure" + figures.Count))}"));
            Add(
                Html.Of(
                    $"{PlotLegend.ToHtml(plot)}<figcaption><b>Figure {figures.Count}.</b> {plot.Caption}</figcaption>\n</figure>"
                )
            );
        }

        return Add(Html.Of($"</div>"));
    }

    /// <summary>The closing section: the version, and the command that gives the page again.</summary>
    public Page Provenance(string command) =>
        Section("To reproduce").Paragraph($"Made with Certode {Product.Version}.").Listing(command);

    public override string ToString() =>
        Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,">
                <title>{title}</title>
                <style>
                {Html.Trusted(ReadStyle())}</style>
                </head>
                <body>
                <main>
                <h1>{title}</h1>
                {Html.Trusted(body.ToString())}</main>
                </body>
                </html>

                """
            )
            .ToString();

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }

    private Page Add(Html block)
    {
        body.Append(block.ToString()).Append('\n');
        return this;
    }
}
