using System.Globalization;
using Certode.Adjoint;

namespace Certode.Reports;

/// <summary>A certificate in each form that <c>certode solve</c> writes.</summary>
public static class CertificateReports
{
    /// <summary>The table for people: only proved digits, then the radius.</summary>
    public static string ToText(this Certificate certificate) =>
        Collect(certificate, (result, output) => SolveTable.Write(result, output, abridged: false));

    /// <summary>
    /// The JSON of <c>--json</c>. Each exact value lies within <c>rad</c> of <c>mid</c>, both taken as printed.
    /// </summary>
    public static string ToJson(this Certificate certificate) => Collect(certificate, SolveJson.Write);

    /// <summary>The CSV of <c>--csv</c>: a row for each time, with a midpoint and a radius for each quantity.</summary>
    public static string ToCsv(this Certificate certificate) => Collect(certificate, SolveCsv.Write);

    /// <summary>The self-contained page of <c>--report</c>.</summary>
    /// <param name="certificate">The result to show.</param>
    /// <param name="command">
    /// What the page gives as the way to reproduce it; by default an equivalent <c>certode solve</c>.
    /// </param>
    public static string ToHtml(this Certificate certificate, string? command = null) =>
        Collect(certificate, (result, output) => output.Write(SolvePage.Build(result, command)));

    /// <summary>The figures of the page, in its order, each as the text of an SVG file.</summary>
    public static IReadOnlyList<string> ToSvgFigures(this Certificate certificate)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        return SolvePage.Build(certificate, null).ToSvgFigures();
    }

    private static string Collect(Certificate certificate, Action<Certificate, TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        write(certificate, output);
        return output.ToString();
    }
}
