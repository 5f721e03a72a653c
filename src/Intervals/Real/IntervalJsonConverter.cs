using Certode.Arbitrary;
using Certode.Arbitrary.Json;

namespace Certode.Intervals;

/// <summary>An interval in JSON: <c>"[0.5, inf]"</c> with its exact ends, or <c>"[empty]"</c>.</summary>
public sealed class IntervalJsonConverter : NumberJsonConverter<Interval>
{
    private protected override string Format(Interval value) =>
        value.IsEmpty ? value.ToString() : $"[{End(value.Lower)}, {End(value.Upper)}]";

    private protected override Interval Parse(string text) => Interval.Parse(text);

    private static string End(double end) =>
        end switch
        {
            double.NegativeInfinity => "-inf",
            double.PositiveInfinity => "inf",
            _ => Rational.FromDouble(end).ToString(),
        };
}
