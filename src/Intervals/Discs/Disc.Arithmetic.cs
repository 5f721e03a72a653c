using System.Runtime.CompilerServices;

namespace Certode.Intervals;

// An infinite radius turns into an infinity or a NaN here, and Make turns both into Indeterminate.
internal readonly partial struct Disc
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Disc operator -(Disc x) => new(-x.centre, x.radius, x.exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Disc operator +(Disc x, Disc y)
    {
        double sum = x.centre + y.centre;
        double radius = SumRadius(sum, x.radius, y.radius);
        long exponent = x.exponent | y.exponent;
        if (!IsOrdinary(sum, radius, exponent))
        {
            Disc aligned = AlignedSum(x.centre, x.radius, x.exponent, y.centre, y.radius, y.exponent);
            (sum, radius, exponent) = (aligned.centre, aligned.radius, aligned.exponent);
        }

        return new Disc(sum, radius, exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Disc operator -(Disc x, Disc y) => x + -y;

    /// <summary>(D2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Disc operator *(Disc x, Disc y)
    {
        double product = x.centre * y.centre;
        double spread =
            (Math.Abs(x.centre) + x.radius) * y.radius + (Math.Abs(y.centre) * x.radius + Math.Abs(product) * Unit);
        return Make(product, spread * Upward, x.exponent + y.exponent);
    }

    public static Disc operator /(Disc x, Disc y) => x * Reciprocal(y);

    public static Disc Square(Disc x) => x * x;

    /// <summary>The inverted disc (D3).</summary>
    public static Disc Reciprocal(Disc x)
    {
        if (!x.ExcludesZero)
        {
            return Indeterminate;
        }

        double distance = Math.Abs(x.centre);
        double power = (distance - x.radius) * (distance + x.radius);
        double inverse = x.centre / power;
        return Make(inverse, (x.radius / power + Math.Abs(inverse) * (5 * Unit)) * Upward, -x.exponent);
    }

    /// <summary>The disc whose diameter runs between the roots of the two real ends (D4).</summary>
    public static Disc Sqrt(Disc x)
    {
        if (!x.IsPositive)
        {
            return Indeterminate;
        }

        double oddPart = 1 + (x.exponent & 1);
        double sum = Math.Sqrt((x.centre - x.radius) * oddPart) + Math.Sqrt((x.centre + x.radius) * oddPart);
        return Make(sum / 2, (x.radius * oddPart / sum + sum * (1.5 * Unit)) * Upward, x.exponent >> 1);
    }

    /// <summary>(D2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumRadius(double sum, double xRadius, double yRadius) =>
        (xRadius + yRadius + Math.Abs(sum) * Unit) * Upward;

    // Takes the parts one by one, so that the inlined fast path can keep its discs in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Disc AlignedSum(
        double xCentre,
        double xRadius,
        long xExponent,
        double yCentre,
        double yRadius,
        long yExponent
    )
    {
        Disc x = new(xCentre, xRadius, xExponent);
        Disc y = new(yCentre, yRadius, yExponent);
        if (x.IsZero || y.IsZero)
        {
            return x.IsZero ? y : x;
        }

        long scale = Math.Max(xExponent, yExponent);
        (xCentre, xRadius) = x.ToDoubles(scale);
        (yCentre, yRadius) = y.ToDoubles(scale);
        double sum = xCentre + yCentre;
        return Make(sum, SumRadius(sum, xRadius, yRadius), scale);
    }

    private static Disc Half(Disc x) => x.ScaleByPowerOfTwo(-1);

    /// <summary>Of two valid enclosures, the one with the smaller radius.</summary>
    private static Disc Narrower(Disc first, Disc second) =>
        first.IsFinite && first.radius <= second.ToDoubles(first.exponent).Radius ? first : second;
}
