using System.Globalization;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>An audit in each form that <c>certode audit</c> writes.</summary>
public static class AuditReports
{
    /// <summary>The summary for people.</summary>
    public static string ToText(this AuditResult audit) => Collect(audit, AuditTable.Write);

    /// <summary>
    /// The JSON of <c>--json</c>. Each true error lies within <c>rad</c> of <c>mid</c>, both taken as printed.
    /// </summary>
    public static string ToJson(this AuditResult audit) => Collect(audit, AuditData.WriteJson);

    /// <summary>The CSV of <c>--csv</c>: for each row, the midpoint and the radius of each error.</summary>
    public static string ToCsv(this AuditResult audit) => Collect(audit, AuditData.WriteCsv);

    /// <summary>The self-contained page of <c>--report</c>.</summary>
    /// <param name="audit">The result to show.</param>
    /// <param name="command">
    /// What the page gives as the way to reproduce it; by default an equivalent <c>certode audit</c>.
    /// </param>
    public static string ToHtml(this AuditResult audit, string? command = null) =>
        Collect(audit, (result, output) => output.Write(AuditPage.Build(result, command)));

    /// <summary>The figures of the page, in its order, each as the text of an SVG file.</summary>
    public static IReadOnlyList<string> ToSvgFigures(this AuditResult audit)
    {
        ArgumentNullException.ThrowIfNull(audit);
        return AuditPage.Build(audit, null).ToSvgFigures();
    }

    private static string Collect(AuditResult audit, Action<AuditResult, TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(audit);
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        write(audit, output);
        return output.ToString();
    }
}
