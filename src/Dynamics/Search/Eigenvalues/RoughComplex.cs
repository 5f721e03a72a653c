using Certode.Arbitrary;

namespace Certode.Dynamics.Search;

/// <summary>A complex number of any precision, with no bound on its error.</summary>
internal readonly struct RoughComplex(Ball re, Ball im)
{
    public Ball Re { get; } = Ball.Exact(re.Midpoint, re.Precision);

    public Ball Im { get; } = Ball.Exact(im.Midpoint, im.Precision);

    /// <summary>Within a factor of two of the absolute value.</summary>
    public Magnitude Size => Magnitude.Max(Re.UpperMagnitude, Im.UpperMagnitude);

    public Ball Norm => (Re * Re) + (Im * Im);

    public RoughComplex Conjugate => new(Re, -Im);

    public static implicit operator RoughComplex(Ball real) => new(real, Ball.Zero);

    public static RoughComplex operator +(RoughComplex x, RoughComplex y) => new(x.Re + y.Re, x.Im + y.Im);

    public static RoughComplex operator -(RoughComplex x, RoughComplex y) => new(x.Re - y.Re, x.Im - y.Im);

    public static RoughComplex operator *(RoughComplex x, RoughComplex y) =>
        new((x.Re * y.Re) - (x.Im * y.Im), (x.Re * y.Im) + (x.Im * y.Re));

    public static RoughComplex operator /(RoughComplex x, RoughComplex y) => x * y.Conjugate * (Ball.One / y.Norm);

    public RoughComplex Sqrt()
    {
        if (Size.IsZero)
        {
            return this;
        }

        Ball larger = Ball.Sqrt((Ball.Sqrt(Norm) + Ball.Abs(Re)) / 2);
        Ball smaller = Im / (2 * larger);
        return Re.IsNegative ? new(smaller, larger) : new(larger, smaller);
    }
}
