using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Runs.Format;

/// <summary>The options that decide a run's result, as JSON.</summary>
internal static class SettingsJson
{
    private static readonly (MethodFamily Family, string Name)[] Families =
    [
        (MethodFamily.ContinuousGauss, "cg-gauss"),
        (MethodFamily.ContinuousLobatto, "cg-lobatto"),
        (MethodFamily.Discontinuous, "dg"),
    ];

    /// <summary>Writes the defaults out, since a later release may have others.</summary>
    public static void Write(Utf8JsonWriter json, Request request)
    {
        SolveOptions options = request.Options;
        json.WriteStartObject("settings");
        json.WriteString("from", request.From.ToString());
        json.WriteString("to", request.To.ToString());
        json.WriteString("every", options.Every?.ToString());
        json.WriteList("times", options.Times ?? [], time => json.WriteStringValue(time.ToString()));
        Write(
            json,
            "digits",
            options.Precision is null && !request.HasUncertainInputs
                ? options.Digits ?? SolveOptions.DefaultDigits
                : null
        );
        Write(json, "precision", options.Precision);
        json.WriteString("method", Array.Find(Families, known => known.Family == options.Family).Name);
        Write(json, "degree", options.Degree);
        json.WriteString("step", options.Step?.ToString());
        if (options.AsksForAllTimes)
        {
            json.WriteBoolean("range", options.Range);
            json.WriteList("assertions", options.Assertions ?? [], json.WriteStringValue);
        }

        if (options.Sensitivity)
        {
            json.WriteBoolean("sensitivity", true);
        }

        WriteExactTimes(json, options.ExactTimes);
        if (request.Conditions.Length > 0)
        {
            json.WriteList("events", options.Events, json.WriteStringValue);
            json.WriteString("until", options.Until);
        }

        json.WriteEndObject();
    }

    public static SolveOptions Read(JsonElement json) =>
        new()
        {
            From = json.GetProperty("from").Exact(),
            To = json.GetProperty("to").Exact(),
            Every = json.Optional("every")?.Exact(),
            Times = json.List("times", Documents.Exact),
            Digits = json.Optional("digits")?.GetInt32(),
            Precision = json.Optional("precision")?.GetInt32(),
            Family = Families.Single(known => known.Name == json.Text("method")).Family,
            Range = json.Optional("range")?.GetBoolean() ?? false,
            Assertions = json.Optional("assertions") is null ? null : json.List("assertions", Documents.Text),
            Sensitivity = json.Optional("sensitivity")?.GetBoolean() ?? false,
            Degree = json.Optional("degree")?.GetInt32(),
            Step = json.Optional("step")?.Exact(),
            ExactTimes = ReadExactTimes(json),
            Events = json.Optional("events") is null ? [] : json.List("events", Documents.Text),
            Until = json.Optional("until")?.Text(),
        };

    /// <summary>
    /// The member <c>exactly</c>: the formula that each of some times stands in for. It is left out if there are none.
    /// </summary>
    public static void WriteExactTimes(Utf8JsonWriter json, IReadOnlyDictionary<Rational, string> formulas)
    {
        if (formulas.Count == 0)
        {
            return;
        }

        json.WriteStartObject("exactly");
        foreach ((Rational time, string formula) in formulas.OrderBy(pair => pair.Key))
        {
            json.WriteString(time.ToString(), formula);
        }

        json.WriteEndObject();
    }

    public static Dictionary<Rational, string> ReadExactTimes(JsonElement json)
    {
        Dictionary<Rational, string> formulas = [];
        foreach (JsonProperty member in json.Optional("exactly")?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>())
        {
            formulas[Rational.Parse(member.Name)] = member.Value.Text();
        }

        return formulas;
    }

    public static bool AreEqual(Request left, Request right) =>
        Documents.Write(json => Write(json, left)) == Documents.Write(json => Write(json, right));

    private static void Write(Utf8JsonWriter json, string key, int? value)
    {
        json.WritePropertyName(key);
        if (value is { } number)
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
