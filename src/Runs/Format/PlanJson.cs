using System.Globalization;
using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Planning;

namespace Certode.Runs.Format;

/// <summary>
/// A plan as JSON. It is only advice, so a release may add members, and does without those that are missing.
/// </summary>
internal static class PlanJson
{
    public static void Write(Utf8JsonWriter json, MarchPlan plan)
    {
        json.WriteStartObject("plan");
        json.WriteNumber("bits", plan.Bits);
        json.WriteNumber("attempt", plan.Attempt);
        json.WriteList("floors", plan.Floors, floor => json.WriteStringValue(Documents.BinaryText(floor.ToBigFloat())));
        Write(json, "fall", plan.Fall);
        Write(json, "longestStep", plan.LongestStep);
        json.WriteString("earlierHorizon", Text(plan.EarlierHorizon));
        json.WriteString("earlierShortfall", Text(plan.EarlierShortfall));
        json.WriteEndObject();
    }

    public static MarchPlan Read(JsonElement json)
    {
        var plan = new MarchPlan(
            json.GetProperty("bits").GetInt32(),
            json.List("floors", floor => floor.Binary().UpperMagnitude)
        );
        plan = plan with
        {
            Attempt = json.GetProperty("attempt").GetInt32(),
            Fall = ReadStaircase(json, "fall"),
            LongestStep = ReadStaircase(json, "longestStep"),
            EarlierHorizon = Number(json, "earlierHorizon") ?? plan.EarlierHorizon,
            EarlierShortfall = Number(json, "earlierShortfall") ?? plan.EarlierShortfall,
        };
        NumberCodec.Require(
            plan.Bits is >= 1 and <= 1 << 15
                && Array.TrueForAll(plan.Fall?.Values ?? [], fall => fall >= 0 && fall < plan.Bits),
            "the precision"
        );
        return plan;
    }

    public static bool AreEqual(MarchPlan left, MarchPlan right) =>
        Documents.Write(json => Write(json, left)) == Documents.Write(json => Write(json, right));

    private static void Write(Utf8JsonWriter json, string key, Staircase? stairs)
    {
        if (stairs is not null)
        {
            json.WriteStartObject(key);
            json.WriteList("starts", stairs.Starts, json.WriteNumberValue);
            json.WriteList("values", stairs.Values, json.WriteNumberValue);
            json.WriteEndObject();
        }
    }

    private static Staircase? ReadStaircase(JsonElement parent, string key)
    {
        if (parent.Optional(key) is not { } json)
        {
            return null;
        }

        var stairs = new Staircase(
            json.List("starts", start => start.GetDouble()),
            json.List("values", value => value.GetDouble())
        );
        NumberCodec.Require(
            stairs.Starts.Length > 0 && stairs.Starts.Length == stairs.Values.Length,
            $"the length of '{key}'"
        );
        return stairs;
    }

    // As text, since JSON has no infinity.
    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static double? Number(JsonElement parent, string key) =>
        parent.Optional(key) is { } json ? double.Parse(json.Text(), CultureInfo.InvariantCulture) : null;
}
