using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Certode.Arbitrary;

namespace Certode.Intervals;

public readonly partial struct Interval : IParsable<Interval>, IFormattable
{
    /// <summary>
    /// The tightest interval that holds what the text says exactly: <c>[0.1, 8/3]</c>, <c>[1, inf]</c>, <c>[empty]</c>,
    /// <c>[entire]</c>, <c>1+/-0.01</c>, or one number. The culture plays no part.
    /// </summary>
    /// <exception cref="FormatException">The text is no interval.</exception>
    public static Interval Parse(string s)
    {
        ArgumentNullException.ThrowIfNull(s);
        return Read(s, out Interval result) is string fault
            ? throw new FormatException($"'{s}' is not an interval: {fault}.")
            : result;
    }

    /// <summary>Reads as <see cref="Parse(string)"/> does, and says whether the text is an interval.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Interval result) => Read(s, out result) is null;

    static Interval IParsable<Interval>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<Interval>.TryParse(
        [NotNullWhen(true)] string? s,
        IFormatProvider? provider,
        out Interval result
    ) => TryParse(s, out result);

    /// <summary>The ends as decimals that, taken exactly, still enclose the interval.</summary>
    public override string ToString() =>
        IsEmpty ? "[empty]"
        : IsEntire ? "[entire]"
        : $"[{Outward(lower, -1)}, {Outward(upper, 1)}]";

    /// <summary>
    /// As <see cref="ToString()"/>. The formats <c>G5</c>, <c>F5</c> and <c>E5</c> round each end outward. The culture
    /// plays no part.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        var style = DecimalFormat.Parse(format);
        return style.Digits is null || IsEmpty || IsEntire
            ? ToString()
            : $"[{Outward(lower, style, Rounding.Floor)}, {Outward(upper, style, Rounding.Ceiling)}]";
    }

    private static string Outward(double end, DecimalFormat style, Rounding side) =>
        double.IsFinite(end) ? style.Write(BigFloat.FromDouble(end), side).Text : Outward(end, Math.Sign(end));

    // The shortest decimal of a double is nearer to it than to its neighbours, so one step outward is always enough.
    private static string Outward(double end, int side)
    {
        if (double.IsFinite(end) && Rational.Parse(Shortest(end)).CompareTo(Rational.FromDouble(end)) * side < 0)
        {
            end = side < 0 ? Math.BitDecrement(end) : Math.BitIncrement(end);
        }

        return double.IsFinite(end) ? Shortest(end)
            : side < 0 ? "-inf"
            : "inf";
    }

    private static string Shortest(double value) =>
        value == 0 ? "0" : value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Returns the fault in the text, or null.</summary>
    private static string? Read(ReadOnlySpan<char> text, out Interval result)
    {
        result = Empty;
        string plain = text.Trim()
            .ToString()
            .ToLowerInvariant()
            .Replace('−', '-')
            .Replace("±", "+/-", StringComparison.Ordinal);
        bool bracketed = plain is ['[', .., ']'];
        plain = bracketed ? plain[1..^1].Trim() : plain;
        if (bracketed && plain is "" or "empty" or "entire")
        {
            result = plain == "entire" ? Entire : Empty;
            return null;
        }

        // Arb leaves out a midpoint of zero.
        plain = bracketed && plain.StartsWith("+/-", StringComparison.Ordinal) ? "0" + plain : plain;
        return plain.Split(',') switch
        {
            [string number] => ReadNumber(number, out result),
            [string first, string second] when bracketed => ReadEnds(first.Trim(), second.Trim(), out result),
            _ => "write two ends in square brackets, as in [1.5, 2]",
        };
    }

    private static string? ReadNumber(string text, out Interval result)
    {
        string[] parts = text.Split("+/-", 2, StringSplitOptions.TrimEntries);
        Rational radius = Rational.Zero;
        string? fault = Rational.Read(parts[0], out Rational centre)
            ?? (parts.Length == 2 ? Rational.Read(parts[1], out radius) : null)
            ?? (radius.Sign < 0 ? "the radius is negative" : null);
        result = fault is null ? Enclose(centre - radius, centre + radius) : Empty;
        return fault;
    }

    private static string? ReadEnds(string first, string second, out Interval result)
    {
        Rational? low = null,
            high = null;
        string? fault = (first is "" or "-inf" or "-infinity" ? null : ReadEnd(first, out low))
            ?? (second is "" or "inf" or "+inf" or "infinity" or "+infinity" ? null : ReadEnd(second, out high))
            ?? (low > high ? "the lower end is above the upper end" : null);
        result = fault is null ? Enclose(low, high) : Empty;
        return fault;
    }

    private static string? ReadEnd(string text, out Rational? end)
    {
        string? fault = Rational.Read(text, out Rational value);
        end = value;
        return fault;
    }

    private static Interval Enclose(Rational? low, Rational? high) =>
        Between(
            low is null ? -Infinity : Directed.RoundDown(low.Value),
            high is null ? Infinity : -Directed.RoundDown(-high.Value)
        );
}
