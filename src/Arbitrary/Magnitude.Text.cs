namespace Certode.Arbitrary;

public readonly partial struct Magnitude : IFormattable
{
    /// <summary>The value rounded up to two digits, such as <c>4.1e-22</c>; or <c>0</c>, or <c>inf</c>.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>
    /// As <see cref="ToString()"/>. The formats <c>G5</c>, <c>F5</c> and <c>E5</c> round up too. The culture plays no
    /// part.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        var style = DecimalFormat.Parse(format);
        style = style with { Digits = style.Digits ?? 2 };
        return IsFinite ? style.Write(ToBigFloat(), Rounding.Ceiling).Text : "inf";
    }
}
