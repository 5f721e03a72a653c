namespace Certode.Arbitrary;

public readonly partial struct Magnitude : IFormattable
{
    /// <summary>The value rounded up to two digits, such as <c>4.1e-22</c>; or <c>0</c>, or <c>inf</c>.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>As <see cref="ToString()"/>. The format <c>G5</c> rounds up to five digits. The culture plays no part.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        int digits = Ball.DigitsOfFormat(format) ?? 2;
        return IsFinite
            ? DecimalNumber.Bound(ToBigFloat(), digits, Rounding.Ceiling).Round(digits, Rounding.Ceiling).ToString()
            : "inf";
    }
}
