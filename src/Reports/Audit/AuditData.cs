using System.Globalization;
using System.Text.Json;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>An audit as JSON and as CSV (docs/guide/audit.md).</summary>
internal static class AuditData
{
    public static void WriteJson(AuditResult audit, TextWriter output) => JsonText.Write(output, json =>
        {
            json.WriteString("status", audit.IsCertified ? "certified" : "partial");
            json.WriteString("reached", audit.Reference.Reached.ToString());
            if (!audit.IsCertified)
            {
                json.WriteString("reason", audit.Reason);
                json.WriteString("advice", audit.Advice);
            }

            json.WriteString("tolerance", audit.Tolerance.ToString());
            json.WriteBoolean("reliable", audit.IsReliable);
            json.WriteString("reliableUntil", audit.ReliableUntil?.ToString());
            json.WriteString("firstUnreliable", audit.FirstUnreliable?.Time.ToString());
            json.WriteString("rows", audit.RowCount.ToString(CultureInfo.InvariantCulture));
            WriteScope(json, audit);
            if (audit.Causes is { } causes)
            {
                WriteCauses(json, causes);
            }

            json.WriteStartArray("points");
            foreach (AuditedPoint point in audit.Points)
            {
                json.WriteStartObject();
                json.WriteString("t", point.Time.ToString());
                json.WriteStartObject("error");
                for (int c = 0; c < point.Error.Count; c++)
                {
                    json.WriteBall(point.Error.Names[c], point.Error[c]);
                }

                json.WriteEndObject();
                json.WriteEndObject();
            }

            json.WriteEndArray();
        });

    public static void WriteCsv(AuditResult audit, TextWriter output) =>
        CsvTable.Write(
            output,
            [
                "t",
                .. audit.Variables.SelectMany(name => new[] { name + "_error", name + "_error_rad" }),
                "within_tolerance",
            ],
            audit.Points.Select(Row)
        );

    private static string[] Row(AuditedPoint point)
    {
        string[] cells = new string[2 * point.Error.Count + 2];
        cells[0] = point.Time.ToString();
        for (int c = 0; c < point.Error.Count; c++)
        {
            (cells[2 * c + 1], cells[2 * c + 2]) = point.Error[c].ToDecimal();
        }

        cells[^1] = AuditWording.Within(point);
        return cells;
    }

    private static void WriteScope(Utf8JsonWriter json, AuditResult audit)
    {
        json.WriteString("rowsLeftOut", audit.RowsLeftOut.ToString(CultureInfo.InvariantCulture));
        StudyFormats.WriteList(json, "variablesLeftOut", audit.VariablesLeftOut);
        StudyFormats.WriteList(json, "warnings", audit.Warnings);
        json.WriteStartObject("tolerances");
        foreach ((string name, Tolerance tolerance) in audit.Variables.Zip(audit.Tolerances))
        {
            json.WriteStartObject(name);
            json.WriteString("absolute", tolerance.Absolute.ToString());
            json.WriteString("relative", tolerance.Relative.ToString());
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteCauses(Utf8JsonWriter json, ErrorCauses causes)
    {
        json.WriteStartObject("causes");
        json.WriteString("t", causes.Time.ToString());
        json.WriteString("variable", causes.Variable);
        json.WriteStartArray("stretches");
        foreach (Stretch stretch in causes.Stretches)
        {
            json.WriteStartObject();
            json.WriteString("from", stretch.From.ToString());
            json.WriteString("to", stretch.To.ToString());
            json.WriteString(
                "share",
                (Math.Round(stretch.Share, 4) + 0).ToString("0.####", CultureInfo.InvariantCulture)
            );
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
