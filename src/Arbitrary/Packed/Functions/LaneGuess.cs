namespace Certode.Arbitrary.Packed;

/// <summary>Starting values from double-precision functions. Each is an exact register that nothing trusts.</summary>
internal sealed class LaneGuess(int count)
{
    private const int Limbs = 4;

    private readonly double[] values = new double[count];
    private readonly double[] others = new double[count];

    /// <summary>The bits that every lane of a guess should have right, when the lanes' sizes span so many.</summary>
    public static int Bits(int spread) => Math.Min(50, 60 - spread);

    public void Reciprocal(PackedVector result, PackedVector x)
    {
        long exponent = x.ToDoubles(values, out _);
        foreach (ref double value in values.AsSpan())
            value = 1 / value;
        result.SetApproximately(values, -exponent, Limbs);
    }

    public void InverseRoot(PackedVector result, PackedVector x)
    {
        long exponent = x.ToDoubles(values, out _);
        foreach (ref double value in values.AsSpan())
            value = 1 / Math.Sqrt(value * (1 + (exponent & 1)));
        result.SetApproximately(values, -(exponent >> 1), Limbs);
    }

    public void NegatedLog(PackedVector result, PackedVector x)
    {
        long exponent = x.ToDoubles(values, out _);
        foreach (ref double value in values.AsSpan())
            value = -Math.Log(value) - (exponent * 0.6931471805599453);
        result.SetApproximately(values, 0, Limbs);
    }

    public void Angle(PackedVector result, PackedVector y, PackedVector x)
    {
        int shift = (int)Math.Clamp(y.ToDoubles(values, out _) - x.ToDoubles(others, out _), -2000, 900);
        for (int i = 0; i < count; i++)
            values[i] = Math.Atan2(Math.ScaleB(values[i], shift), others[i]);
        result.SetApproximately(values, 0, Limbs);
    }

    /// <summary>Whole numbers near x / 2π, for x below 2^50.</summary>
    public void Turns(PackedVector result, PackedVector x)
    {
        x.Approximate(values);
        foreach (ref double value in values.AsSpan())
            value /= Math.Tau;
        result.SetRounded(values, 0, unit: 0);
    }
}
