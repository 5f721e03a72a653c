using Certode.Arbitrary;

namespace Certode.Intervals.Tests;

/// <summary>The oracle for discs: complex functions by their textbook formulas on real balls.</summary>
internal readonly record struct ComplexBall(Ball Real, Ball Imaginary)
{
    public Ball SquaredSize => Ball.Square(Real) + Ball.Square(Imaginary);

    private ComplexBall TimesI => new(-Imaginary, Real);

    public static implicit operator ComplexBall(Ball real) => new(real, 0);

    public static implicit operator ComplexBall(int real) => new(real, 0);

    public static ComplexBall operator -(ComplexBall z) => new(-z.Real, -z.Imaginary);

    public static ComplexBall operator +(ComplexBall z, ComplexBall w) =>
        new(z.Real + w.Real, z.Imaginary + w.Imaginary);

    public static ComplexBall operator -(ComplexBall z, ComplexBall w) => z + -w;

    public static ComplexBall operator *(ComplexBall z, ComplexBall w) =>
        new(z.Real * w.Real - z.Imaginary * w.Imaginary, z.Real * w.Imaginary + z.Imaginary * w.Real);

    public static ComplexBall operator /(ComplexBall z, ComplexBall w) =>
        z * new ComplexBall(w.Real / w.SquaredSize, -w.Imaginary / w.SquaredSize);

    public static ComplexBall Exp(ComplexBall z) =>
        Ball.Exp(z.Real) * new ComplexBall(Ball.Cos(z.Imaginary), Ball.Sin(z.Imaginary));

    public static ComplexBall Log(ComplexBall z) => new(Ball.Log(z.SquaredSize) / 2, Ball.Atan2(z.Imaginary, z.Real));

    /// <summary>In the right half-plane.</summary>
    public static ComplexBall Sqrt(ComplexBall z)
    {
        Ball real = Ball.Sqrt((Ball.Sqrt(z.SquaredSize) + z.Real) / 2);
        return new(real, z.Imaginary / real / 2);
    }

    public static ComplexBall Sin(ComplexBall z) =>
        new(Ball.Sin(z.Real) * Ball.Cosh(z.Imaginary), Ball.Cos(z.Real) * Ball.Sinh(z.Imaginary));

    public static ComplexBall Cos(ComplexBall z) =>
        new(Ball.Cos(z.Real) * Ball.Cosh(z.Imaginary), -Ball.Sin(z.Real) * Ball.Sinh(z.Imaginary));

    public static ComplexBall Tan(ComplexBall z) => Sin(z) / Cos(z);

    public static ComplexBall Sinh(ComplexBall z) => -Sin(z.TimesI).TimesI;

    public static ComplexBall Cosh(ComplexBall z) => Cos(z.TimesI);

    public static ComplexBall Tanh(ComplexBall z) =>
        z.Real.IsNegative ? -Tanh(-z)
        : z.Real.IsPositive && z.Real.Midpoint.Top > 6 ? 2 / (1 + Exp(-2 * z)) - 1
        : -Tan(z.TimesI).TimesI;

    /// <summary>ln(1 + e^z), cut along the imaginary axis beyond ±πi.</summary>
    public static ComplexBall Softplus(ComplexBall z) =>
        z.Real.IsPositive ? z + Softplus(-z)
        : (z.Real + 100).IsNegative ? LogNearOne(Exp(z))
        : Log(1 + Exp(z));

    public static ComplexBall Atan(ComplexBall z) => (Log(1 - z.TimesI) - Log(1 + z.TimesI)).TimesI / 2;

    /// <summary>In the unit disc.</summary>
    public static ComplexBall Asin(ComplexBall z) => -Log(z.TimesI + Sqrt(1 - z * z)).TimesI;

    public static ComplexBall Acos(ComplexBall z) => Ball.Pi(z.Real.Precision) / 2 - Asin(z);

    /// <summary>Continued from the real point (<paramref name="xCentre"/>, <paramref name="yCentre"/>).</summary>
    public static ComplexBall Atan2(ComplexBall y, ComplexBall x, Ball yCentre, Ball xCentre) =>
        Ball.Atan2(yCentre, xCentre)
        + (
            Log((x - y.TimesI) / new ComplexBall(xCentre, -yCentre))
            - Log((x + y.TimesI) / new ComplexBall(xCentre, yCentre))
        ).TimesI / 2;

    // ln(1 + y) for a tiny y, whose digits 1 + y would lose.
    private static ComplexBall LogNearOne(ComplexBall y) =>
        new(y.Real.Widen(y.SquaredSize.UpperMagnitude), y.Imaginary.Widen(y.SquaredSize.UpperMagnitude));
}
