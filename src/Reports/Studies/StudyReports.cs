using System.Globalization;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>The reports of <c>certode study</c> and <c>certode reproduce</c>, as text.</summary>
public static class StudyReports
{
    /// <summary>Every figure of the study, with the names of those that are proved.</summary>
    public static string ToJson(this Study study) => Render(study, StudyWriter.WriteJson);

    /// <summary>The study's main table.</summary>
    public static string ToCsv(this Study study) => Render(study, StudyWriter.WriteCsv);

    /// <summary>A short summary for a terminal.</summary>
    public static string ToText(this Study study) => Render(study, StudyWriter.WriteText);

    /// <summary>One self-contained page.</summary>
    /// <param name="study">The result to show.</param>
    /// <param name="command">
    /// What the page gives as the way to reproduce it; by default an equivalent <c>certode study</c>.
    /// </param>
    public static string ToHtml(this Study study, string? command = null) =>
        Render(study, (each, output) => output.Write(StudyWriter.BuildPage(each, command)));

    /// <summary>The figures of the page, in its order, each as the text of an SVG file.</summary>
    public static IReadOnlyList<string> ToSvgFigures(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return StudyWriter.BuildPage(study).ToSvgFigures();
    }

    /// <summary>The claims, and how the run departs from the paper's.</summary>
    internal static string ToJson(this Reproduction reproduction) => Render(reproduction, PaperWriter.WriteJson);

    /// <summary>One row for each claim.</summary>
    internal static string ToCsv(this Reproduction reproduction) => Render(reproduction, PaperWriter.WriteCsv);

    /// <summary>The claims, for a terminal.</summary>
    internal static string ToText(this Reproduction reproduction) => Render(reproduction, PaperWriter.WriteText);

    /// <summary>The claims as a Markdown table.</summary>
    internal static string ToMarkdown(this Reproduction reproduction) =>
        Render(reproduction, PaperWriter.WriteMarkdown);

    /// <summary>One self-contained page, with the paper's figures drawn again.</summary>
    internal static string ToHtml(this Reproduction reproduction) => Render(reproduction, PaperWriter.WriteHtml);

    private static string Render<T>(T result, Action<T, TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(result);
        using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        write(result, output);
        return output.ToString();
    }
}
