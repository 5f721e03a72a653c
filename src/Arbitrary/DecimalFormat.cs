using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary;

/// <summary>
/// A format such as <c>G20</c>, <c>F6</c> or <c>E3</c>: where it rounds a number, and how it writes the result.
/// </summary>
/// <param name="Letter">As it was given, in either case.</param>
/// <param name="Digits">The significant digits for G, if it names them; otherwise those after the point.</param>
internal readonly record struct DecimalFormat(char Letter, int? Digits)
{
    public const int MaxDigits = 10_000_000;

    // As for a double in the invariant culture.
    private const int DefaultFixedDigits = 2;
    private const int DefaultScientificDigits = 6;

    /// <summary>Fixed notation is not written out for a number of more bits than this before its point.</summary>
    private const int MaxFixedBits = 1 << 16;

    /// <summary>Digits beyond those asked for, so that rounding twice is all but rounding once.</summary>
    private const int GuardDigits = 24;

    public bool IsGeneral => Letter is 'G' or 'g';

    private bool IsFixed => Letter is 'F' or 'f';

    /// <exception cref="FormatException">The format is none of these.</exception>
    public static DecimalFormat Parse(string? format)
    {
        switch (format)
        {
            case null or "" or "G" or "g":
                return new('G', null);
            case "F" or "f":
                return new('F', DefaultFixedDigits);
            case "E" or "e":
                return new(format[0], DefaultScientificDigits);
        }

        bool isKnown =
            int.TryParse(format.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int digits)
            && digits <= MaxDigits
            && (format[0] is 'F' or 'f' or 'E' or 'e' || (format[0] is 'G' or 'g' && digits > 0));
        return isKnown
            ? new(format[0], digits)
            : throw new FormatException(
                $"The format '{format}' is not supported: use G, F or E, with or without a number of digits, such as G20."
            );
    }

    /// <summary>
    /// The value rounded to this format's digits, which must be given, and the text of exactly that number.
    /// </summary>
    public (DecimalNumber Number, string Text) Write(BigFloat value, Rounding rounding)
    {
        int digits = Digits!.Value;
        if (IsFixed && value.Top <= MaxFixedBits)
        {
            DecimalNumber places = ToPlaces(value, digits, rounding);
            return (places, Fixed(places.Digits, digits));
        }

        int significant = IsGeneral ? digits : digits + 1;
        Rounding side = rounding == Rounding.Nearest ? Rounding.Floor : rounding;
        DecimalNumber number = DecimalNumber.Bound(value, significant + GuardDigits, side).Round(significant, rounding);
        return (number, IsGeneral ? number.ToString() : Scientific(number, digits));
    }

    private static DecimalNumber ToPlaces(BigFloat value, int places, Rounding rounding)
    {
        int bits = (int)value.BitLength + (4 * places) + 64;
        Ball scaled = DecimalNumber.Scale(value, places, bits);
        BigFloat near = rounding switch
        {
            Rounding.Floor => scaled.LowerBound(bits),
            Rounding.Ceiling => scaled.UpperBound(bits),
            _ => scaled.Midpoint,
        };
        return new(near.ToInteger(0, rounding), -places);
    }

    private static string Fixed(BigInteger units, int places)
    {
        string digits = BigInteger.Abs(units).ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (units.Sign < 0 ? "-" : "") + (places == 0 ? digits : digits.Insert(digits.Length - places, "."));
    }

    private string Scientific(DecimalNumber number, int places)
    {
        long exponent = number.Digits.IsZero ? 0 : number.Exponent + places;
        return Fixed(number.Digits, places)
            + (Letter == 'e' ? 'e' : 'E')
            + exponent.ToString("+000;-000", CultureInfo.InvariantCulture);
    }
}
