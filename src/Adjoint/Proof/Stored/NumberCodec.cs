using System.Numerics;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Stored;

/// <summary>
/// The exact binary form of each kind of number (docs/internals/run-format.md). Reading refuses what no run can have
/// written.
/// </summary>
internal static class NumberCodec
{
    private const int MaxIntegerBytes = 1 << 20;

    public static void Require(bool condition, string what)
    {
        if (!condition)
        {
            throw new InvalidDataException(what + " is out of range");
        }
    }

    public static void WriteSigned(this BinaryWriter output, long value) =>
        output.Write7BitEncodedInt64((value << 1) ^ (value >> 63));

    public static long ReadSigned(this BinaryReader input, long least, long most, string what)
    {
        long word = input.Read7BitEncodedInt64(),
            value = (word >>> 1) ^ -(word & 1);
        Require(value >= least && value <= most, what);
        return value;
    }

    public static long ReadExponent(this BinaryReader input) =>
        input.ReadSigned(-2 * Magnitude.ExponentLimit, 2 * Magnitude.ExponentLimit, "an exponent");

    public static void WriteRational(this BinaryWriter output, Rational value)
    {
        output.WriteInteger(value.Numerator);
        output.WriteInteger(value.Denominator);
    }

    public static Rational ReadRational(this BinaryReader input)
    {
        BigInteger numerator = input.ReadInteger(),
            denominator = input.ReadInteger();
        Require(denominator.Sign > 0, "a denominator");
        return new(numerator, denominator);
    }

    public static void WriteFloat(this BinaryWriter output, BigFloat value)
    {
        output.WriteInteger(value.Mantissa);
        output.WriteSigned(value.Exponent);
    }

    public static BigFloat ReadFloat(this BinaryReader input) => new(input.ReadInteger(), input.ReadExponent());

    public static void WriteMagnitude(this BinaryWriter output, Magnitude value)
    {
        long exponent = value.IsZero || !value.IsFinite ? 0 : value.Exponent;
        output.Write(value.ToDouble(exponent));
        output.WriteSigned(exponent);
    }

    public static Magnitude ReadMagnitude(this BinaryReader input) =>
        Magnitude.FromDouble(input.ReadBound(), input.ReadExponent());

    public static void WriteBall(this BinaryWriter output, Ball value)
    {
        output.WriteFloat(value.Midpoint);
        output.WriteMagnitude(value.Radius);
    }

    public static Ball ReadBall(this BinaryReader input, int bits) =>
        new(input.ReadFloat(), input.ReadMagnitude(), bits);

    public static void WriteDisc(this BinaryWriter output, Disc value)
    {
        (double centre, double radius, long exponent) = value.Parts;
        output.Write(centre);
        output.Write(radius);
        output.WriteSigned(exponent);
    }

    public static Disc ReadDisc(this BinaryReader input) =>
        Disc.FromParts(input.ReadDouble(), input.ReadBound(), input.ReadExponent());

    /// <summary>A double that is not negative.</summary>
    public static double ReadBound(this BinaryReader input)
    {
        double value = input.ReadDouble();
        Require(value >= 0, "a bound");
        return value;
    }

    public static void WriteAll<T>(this BinaryWriter output, T[] values, Action<BinaryWriter, T> write)
    {
        foreach (T value in values)
        {
            write(output, value);
        }
    }

    public static T[] ReadAll<T>(this BinaryReader input, int count, Func<BinaryReader, T> read)
    {
        var values = new T[count];
        for (int index = 0; index < count; index++)
        {
            values[index] = read(input);
        }

        return values;
    }

    private static void WriteInteger(this BinaryWriter output, BigInteger value)
    {
        byte[] bytes = value.ToByteArray();
        output.WriteSigned(bytes.Length);
        output.Write(bytes);
    }

    private static BigInteger ReadInteger(this BinaryReader input)
    {
        byte[] bytes = new byte[input.ReadSigned(1, MaxIntegerBytes, "the length of a number")];
        input.ReadExactly(bytes);
        return new(bytes);
    }
}
