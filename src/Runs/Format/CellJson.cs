using System.Text.Json;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Runs.Format;

/// <summary>The plans of a claim's polynomial sets, as its member <c>cells</c>.</summary>
internal static class CellJson
{
    private const string Key = "cells";

    public static void Write(Utf8JsonWriter json, CellPlan[] plans)
    {
        if (plans.Length == 0)
        {
            return;
        }

        json.WriteList(Key, plans, plan =>
        {
            json.WriteStartObject();
            json.WriteNumber("degree", plan.Degree);
            json.WriteNumber("bits", plan.Bits);
            json.WriteList("lower", plan.Cell, range =>
                json.WriteStringValue(Rational.FromDouble(range.Lower).ToString())
            );
            json.WriteList("upper", plan.Cell, range =>
                json.WriteStringValue(Rational.FromDouble(range.Upper).ToString())
            );
            json.WriteEndObject();
        });
    }

    public static CellPlan[] Read(JsonElement claim) => claim.Optional(Key) is null ? [] : claim.List(Key, ReadPlan);

    private static CellPlan ReadPlan(JsonElement json)
    {
        Interval[] lower = json.List("lower", end => Interval.FromRational(end.Exact()));
        Interval[] upper = json.List("upper", end => Interval.FromRational(end.Exact()));
        NumberCodec.Require(lower.Length == upper.Length, "a cell");
        return new(
            [.. lower.Zip(upper, Interval.Hull)],
            json.GetProperty("degree").GetInt32(),
            json.GetProperty("bits").GetInt32()
        );
    }
}
