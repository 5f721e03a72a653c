using System.Text.Json;
using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>The derivatives of a certificate in each form; nothing where it has none.</summary>
internal static class SensitivityReport
{
    private const string Missing = "not proved to exist";

    // These keep the page small however many digits and equations there are.
    private const int MaxPageRows = 2000;
    private const int MaxPageDigits = 60;

    public static void WriteJson(Utf8JsonWriter json, Certificate certificate)
    {
        if (certificate.Sensitivity is not { } table)
        {
            return;
        }

        json.WriteStartObject("sensitivity");
        foreach ((string variable, NamedValues<Ball> row) in table.Names.Zip(table))
        {
            json.WriteStartObject(variable);
            foreach ((string input, Ball derivative) in row.Names.Zip(row).Where(entry => entry.Second.IsFinite))
            {
                json.WriteBall(input, derivative);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public static void WriteText(Certificate certificate, TextWriter output)
    {
        if (certificate.Sensitivity is null)
        {
            return;
        }

        output.WriteLine($"The derivatives of the last values by the initial values and parameters:");
        IEnumerable<string[]> rows = Entries(certificate)
            .Select(
                string[] (entry) => [entry.Name, .. entry.Value.IsFinite ? BallCells.AsText(entry.Value) : [Missing]]
            );
        TextTable.Write(
            output,
            [
                ["derivative", "proved digits", "radius"],
                .. rows,
            ]
        );
        output.WriteLine();
    }

    public static void AddSection(Page page, Certificate certificate)
    {
        if (certificate.Sensitivity is null)
        {
            return;
        }

        List<ReportedValue> entries = Entries(certificate);
        string cut = entries.Count > MaxPageRows ? $" The first {MaxPageRows} are shown; the JSON holds them all." : "";
        page.Section("Sensitivities", Evidence.Proved)
            .Paragraph(
                $"The derivative of each final value by each initial value and parameter, to at most {MaxPageDigits} digits. A parameter acts also through the derived parameters and initial values that follow it.{cut}"
            )
            .Table(
                ["derivative", "value", "radius"],
                entries
                    .Take(MaxPageRows)
                    .Select(
                        Html[] (entry) =>
                            [
                                entry.Name,
                                .. entry.Value.IsFinite ? BallCells.AsHtml(entry.Value, MaxPageDigits) : [Missing, ""],
                            ]
                    )
            );
    }

    private static List<ReportedValue> Entries(Certificate certificate) =>
        [
            .. from row in certificate.Sensitivity!.Names.Zip(certificate.Sensitivity)
            from entry in row.Second.Names.Zip(row.Second)
            select new ReportedValue($"d{row.First}/d{entry.First}", entry.Second),
        ];
}
