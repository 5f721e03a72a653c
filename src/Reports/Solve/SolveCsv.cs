using Certode.Adjoint;

namespace Certode.Reports;

/// <summary>A certificate as CSV: t, then NAME and NAME_rad for each variable and auxiliary quantity.</summary>
internal static class SolveCsv
{
    public static void Write(Certificate certificate, TextWriter output) =>
        CsvTable.Write(output, Headings(certificate.Final), certificate.Points.Select(Row));

    private static List<string> Headings(CertifiedPoint point)
    {
        string[] names = [.. point.State.Names, .. point.Auxiliaries.Names];
        var taken = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        List<string> headings = ["t"];
        foreach (string name in names)
        {
            // A model may have both x and x_rad.
            string radius = name + "_rad";
            while (!taken.Add(radius))
            {
                radius += "_";
            }

            headings.Add(name);
            headings.Add(radius);
        }

        return headings;
    }

    private static string[] Row(CertifiedPoint point)
    {
        List<string> cells = [point.Time.ToString()];
        foreach (ReportedValue quantity in ReportedValue.AllOf(point))
        {
            (string mid, string rad) = quantity.Value.ToDecimal();
            cells.Add(mid);
            cells.Add(rad);
        }

        return [.. cells];
    }
}
