using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary;

// Text that is true as printed, and the same in every culture (docs/internals/arithmetic.md, A10).
public readonly partial struct Ball : ISpanFormattable
{
    /// <summary>
    /// The greatest d such that the radius is at most |midpoint| * 10^-d and <see cref="TryRound"/> succeeds, up to the
    /// digits that <see cref="ToDecimal()"/> can show. It is zero if there is none, and <see cref="int.MaxValue"/> for
    /// an exact ball.
    /// </summary>
    public int ProvedDigits => IsExact ? int.MaxValue : RoundToProved(int.MaxValue).Digits;

    // All the digits of a midpoint of everyday size, and otherwise those that its precision can tell apart.
    private int MidpointDigits =>
        Math.Abs(Midpoint.Exponent) <= Midpoint.BitLength + 1100
            ? (int)Math.Max(Midpoint.BitLength + Math.Abs(Midpoint.Exponent), Precision) + 3
            : (int)(Math.Max(Midpoint.BitLength, Precision) * 0.302) + 3;

    /// <summary>
    /// Decimals such that every point lies within Rad of Mid, both taken as printed. An indeterminate ball gives 0 and
    /// <c>inf</c>.
    /// </summary>
    public (string Mid, string Rad) ToDecimal() => ToDecimal(int.MaxValue);

    /// <summary>
    /// As <see cref="ToDecimal()"/>, with at most so many significant digits in Mid, and Rad grown to match.
    /// </summary>
    public (string Mid, string Rad) ToDecimal(int maxDigits)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxDigits);
        if (Midpoint.IsZero)
        {
            return ("0", Radius.ToString());
        }

        // The last digit of the midpoint is about the third of the radius, so rounding it costs little.
        int digits = Math.Min(maxDigits, MidpointDigits);
        long first = DecimalNumber.EstimateExponent(Midpoint),
            last = first - digits;
        last = IsExact ? last : Math.Max(last, DecimalNumber.EstimateExponent(Radius.ToBigFloat()) - 2);
        int bits = (int)(Midpoint.BitLength + (4 * Math.Max(0, first - last)) + 64);
        Ball scaled = DecimalNumber.Scale(Midpoint, -last, bits);
        DecimalNumber mid = new(scaled.Midpoint.ToInteger(0, Rounding.Nearest), last);
        mid = mid.Length > digits ? mid.Round(digits, Rounding.Nearest) : mid;

        BigFloat printed = new(mid.Digits * BigInteger.Pow(10, (int)(mid.Exponent - last)), 0);
        Magnitude moved = (scaled - Exact(printed, bits)).UpperMagnitude;
        Magnitude radius = moved.IsZero
            ? Radius
            : Radius + DecimalNumber.Scale(moved.ToBigFloat(), last, DefaultPrecision).UpperMagnitude;
        return (moved.IsZero ? mid.ToExactText() : mid.ToString(), radius.ToString());
    }

    /// <summary>
    /// Gives the decimal of so many significant digits to which every point rounds (ties to even), or false if they
    /// differ.
    /// </summary>
    public bool TryRound(int digits, [NotNullWhen(true)] out string? text)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(digits);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(digits, DecimalFormat.MaxDigits);
        text = RoundAll(digits)?.ToString();
        return text is not null;
    }

    /// <summary>
    /// The true value correctly rounded to <see cref="ProvedDigits"/> digits, or to <paramref name="maxDigits"/> if
    /// that is fewer. An exact value has no trailing zeros. With no proved digit it is <c>+?</c> or <c>-?</c>, or
    /// <c>?</c> if the sign is unknown too.
    /// </summary>
    public string ToProvedDigits(int maxDigits = int.MaxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxDigits);
        if (IsExact && ToDecimal(maxDigits) is (string exact, "0"))
        {
            return exact;
        }

        (int digits, DecimalNumber rounded) = RoundToProved(maxDigits);
        return digits > 0 ? rounded.ToString()
            : IsPositive ? "+?"
            : IsNegative ? "-?"
            : "?";
    }

    /// <summary>
    /// Text such as <c>3.14159 +/- 2.7e-6</c> that holds every point, and that <see cref="Parse(string, int)"/> reads.
    /// </summary>
    public override string ToString() => ToString(null, null);

    /// <summary>
    /// As <see cref="ToString()"/>. The format <c>G20</c> keeps at most 20 digits of the midpoint, and <c>F6</c> and
    /// <c>E6</c> write it as they would a double. The radius grows to match. The culture plays no part.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        var style = DecimalFormat.Parse(format);
        (string mid, string rad) = style.IsGeneral ? ToDecimal(style.Digits ?? int.MaxValue) : ToDecimal(style);
        return rad == "0" ? mid : mid + " +/- " + rad;
    }

    /// <inheritdoc/>
    public bool TryFormat(
        Span<char> destination,
        out int charsWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        string text = ToString(format.ToString(), provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten > 0;
    }

    private (string Mid, string Rad) ToDecimal(DecimalFormat format)
    {
        (DecimalNumber printed, string text) = format.Write(Midpoint, Rounding.Nearest);
        int bits =
            (int)(Midpoint.BitLength + printed.Digits.GetBitLength()) + (4 * format.Digits!.Value) + DefaultPrecision;
        Ball exact = DecimalNumber.Scale(new(printed.Digits, 0), printed.Exponent, bits);
        return (text, (Radius + (exact - Exact(Midpoint, bits)).UpperMagnitude).ToString());
    }

    // Rounding is monotone, so what both ends round to is what every point between them rounds to.
    private DecimalNumber? RoundAll(int digits)
    {
        if (ContainsZero)
        {
            return IsZero ? default(DecimalNumber) : null;
        }

        int guarded = Math.Max(digits, (int)(Midpoint.BitLength / 3)) + 24;
        DecimalNumber lower = DecimalNumber
            .Bound(LowerBound(4 * guarded), guarded, Rounding.Floor)
            .Round(digits, Rounding.Nearest);
        return
            lower
            == DecimalNumber.Bound(UpperBound(4 * guarded), guarded, Rounding.Ceiling).Round(digits, Rounding.Nearest)
            ? lower
            : null;
    }

    private (int Digits, DecimalNumber Rounded) RoundToProved(int maxDigits)
    {
        if (ContainsZero)
        {
            return default;
        }

        BigFloat size = BigFloat.Abs(Midpoint),
            radius = Radius.ToBigFloat();
        long most = IsExact
            ? maxDigits
            : DecimalNumber.EstimateExponent(size) - DecimalNumber.EstimateExponent(radius) + 2;
        for (int digits = (int)Math.Min(most, Math.Min(maxDigits, MidpointDigits)); digits > 0; digits--)
        {
            if (radius * new BigFloat(BigInteger.Pow(5, digits), digits) <= size && RoundAll(digits) is { } rounded)
            {
                return (digits, rounded);
            }
        }

        return default;
    }
}
