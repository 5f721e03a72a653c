using Certode.Adjoint;

namespace Certode.Reports;

/// <summary>A certificate for people: only proved digits, then the radius.</summary>
internal static class SolveTable
{
    private const int TimesAtEachEnd = 3;

    /// <param name="certificate">The result.</param>
    /// <param name="output">Where the table goes.</param>
    /// <param name="abridged">Leave out the middle of a long table, because a file has all of it.</param>
    public static void Write(Certificate certificate, TextWriter output, bool abridged)
    {
        output.WriteLine(Html.Printable(certificate.Problem.Name) + ": " + SolveWording.Status(certificate));
        output.WriteLine();
        TextTable.Write(
            output,
            Rows(certificate, certificate.Points, abridged && certificate.Points.Count > 4 * TimesAtEachEnd)
        );
        output.WriteLine();
        if (certificate.LastUseful is { } useful)
        {
            output.WriteLine("The last time with useful digits:");
            TextTable.Write(output, Rows(certificate, [useful], abridged: false));
            output.WriteLine();
        }

        EventReport.WriteText(certificate, output, abridged);
        SensitivityReport.WriteText(certificate, output);
        SignedReport.WriteText(certificate, output);
        RangeReport.WriteText(certificate, output);
        output.WriteLine(
            (certificate.HasUncertainInputs ? "This covers every choice of the uncertain inputs. It took " : "It took ")
                + SolveWording.Work(certificate)
                + "."
        );
        if (!certificate.IsCertified)
        {
            output.WriteLine(Html.Printable(SolveWording.Shortfall(certificate)).ReplaceLineEndings(output.NewLine));
        }
    }

    /// <summary>Adds a row for each value, with the label on the first. The first of the rows is the heading.</summary>
    public static void AddRows(List<string[]> rows, string label, IEnumerable<ReportedValue> values)
    {
        foreach (ReportedValue quantity in values)
        {
            string range = "";
            if (NumberText.IsWide(quantity.Value))
            {
                (string lower, string upper) = NumberText.Ends(quantity.Value);
                range = $"[{lower}, {upper}]";
                rows[0][^1] = "lies in";
            }

            (string digits, string radius) = NumberText.Proved(quantity.Value);
            rows.Add([label, quantity.Name, digits, radius, range]);
            label = "";
        }
    }

    private static List<string[]> Rows(Certificate certificate, IReadOnlyList<CertifiedPoint> points, bool abridged)
    {
        List<string[]> rows =
        [
            ["t", "name", "proved digits", "radius", ""],
        ];
        for (int i = 0; i < points.Count; i++)
        {
            if (abridged && i == TimesAtEachEnd)
            {
                rows.Add(["..."]);
                i = points.Count - TimesAtEachEnd;
            }

            AddRows(rows, TimeText.Of(certificate, points[i]), ReportedValue.AllOf(points[i]));
        }

        return rows;
    }
}
