using System.Globalization;
using System.Text.Json;
using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>A certificate as JSON (docs/guide/command-line.md).</summary>
internal static class SolveJson
{
    public static void Write(Certificate certificate, TextWriter output) =>
        JsonText.Write(output, json => WriteMembers(json, certificate));

    public static void WriteMembers(Utf8JsonWriter json, Certificate certificate)
    {
        json.WriteString("status", certificate.IsCertified ? "certified" : "partial");
        json.WriteString("reached", certificate.Reached.ToString());
        if (!certificate.IsCertified)
        {
            json.WriteString("reason", certificate.Reason);
            json.WriteString("advice", certificate.Advice);
        }

        if (SolveWording.Undefined(certificate) is { } undefined)
        {
            json.WriteString("warning", undefined);
        }

        json.WriteStartArray("points");
        foreach (CertifiedPoint point in certificate.Points)
        {
            WritePoint(json, point);
        }

        json.WriteEndArray();
        if (certificate.LastUseful is { } useful)
        {
            json.WritePropertyName("lastUseful");
            WritePoint(json, useful);
        }

        EventReport.WriteJson(json, certificate);
        WriteEach(json, "budget", certificate.Budget, WriteBudget);
        WriteEach(json, "stability", certificate.Stability, WriteStability);
        SensitivityReport.WriteJson(json, certificate);
        SignedReport.WriteJson(json, certificate);
        RangeReport.WriteJson(json, certificate);
        WriteRun(json, certificate);
    }

    private static void WritePoint(Utf8JsonWriter json, CertifiedPoint point)
    {
        json.WriteStartObject();
        json.WriteString("t", point.Time.ToString());
        if (point.Exactly is not null)
        {
            json.WriteString("exactly", point.Exactly);
        }

        WriteBalls(json, "state", point.State);
        if (point.Auxiliaries.Count > 0)
        {
            WriteBalls(json, "aux", point.Auxiliaries);
        }

        json.WriteEndObject();
    }

    public static void WriteBalls(Utf8JsonWriter json, string key, NamedValues<Ball> balls)
    {
        json.WriteStartObject(key);
        for (int i = 0; i < balls.Count; i++)
        {
            json.WriteBall(balls.Names[i], balls[i]);
        }

        json.WriteEndObject();
    }

    private static void WriteEach<T>(
        Utf8JsonWriter json,
        string key,
        NamedValues<T> values,
        Action<Utf8JsonWriter, T> write
    )
    {
        json.WriteStartObject(key);
        for (int i = 0; i < values.Count; i++)
        {
            json.WriteStartObject(values.Names[i]);
            write(json, values[i]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteBudget(Utf8JsonWriter json, ErrorBudget budget)
    {
        json.WriteString("data", budget.Data.ToString());
        json.WriteString("discretisation", budget.Discretisation.ToString());
        json.WriteString("roundoff", budget.Roundoff.ToString());
        json.WriteString("nonlinear", budget.Nonlinear.ToString());
    }

    private static void WriteStability(Utf8JsonWriter json, StabilityFactors factors)
    {
        json.WriteString("SD", NumberText.Estimate(factors.SD));
        json.WriteString("SG", NumberText.Estimate(factors.SG));
        json.WriteString("SC", NumberText.Estimate(factors.SC));
        json.WriteString("SC2", NumberText.Estimate(factors.SC2));
    }

    private static void WriteRun(Utf8JsonWriter json, Certificate certificate)
    {
        SolveStatistics used = certificate.Statistics;
        json.WriteStartObject("run");
        json.WriteString("version", Product.Version);
        json.WriteString("problem", certificate.Problem.Name);
        json.WriteString("from", certificate.From.ToString());
        json.WriteString("to", certificate.To.ToString());
        json.WriteString("method", SolveWording.MethodOption(certificate.Options.Family));
        json.WriteString("quadrature", SolveWording.Quadrature(certificate.Options.Family));
        WriteCount(json, "steps", used.Steps);
        WriteCount(json, "minDegree", used.MinDegree);
        WriteCount(json, "maxDegree", used.MaxDegree);
        WriteCount(json, "minPrecision", used.MinPrecision);
        WriteCount(json, "maxPrecision", used.MaxPrecision);
        WriteCount(json, "attempts", used.Attempts);
        WriteCount(json, "pieces", used.Pieces);
        if (used.SetDegree > 0)
        {
            WriteCount(json, "setDegree", used.SetDegree);
        }

        json.WriteEndObject();
    }

    private static void WriteCount(Utf8JsonWriter json, string key, long count) =>
        json.WriteString(key, count.ToString(CultureInfo.InvariantCulture));
}
