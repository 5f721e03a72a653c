using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

/// <summary>The terms that a <see cref="TaylorModel"/> keeps.</summary>
/// <param name="Monomials">Those in the inputs ξ, each of which lies in [−1, 1].</param>
/// <param name="Degree">The highest degree in ξ.</param>
/// <param name="HasTime">Whether each coefficient is a polynomial in a time s, which lies in [0, 1].</param>
internal sealed record ModelSpace(Monomials Monomials, int Degree, bool HasTime)
{
    /// <summary>The terms of a polynomial in time: two vectors of four doubles.</summary>
    public const int TimeOrders = 8;

    /// <summary>How many numbers each monomial in ξ has.</summary>
    public int Orders => HasTime ? TimeOrders : 1;

    /// <summary>How many numbers a model of this degree has.</summary>
    public int Length(int degree) => Monomials.Count(degree) * Orders;

    public TaylorModel Constant(double value, double remainder = 0)
    {
        Span<double> coefficients = stackalloc double[Orders];
        coefficients[0] = value;
        return TaylorModel.Of(this, coefficients, remainder);
    }

    public TaylorModel Fraction(Rational value)
    {
        Interval tight = Interval.FromRational(value);
        return Constant(tight.Midpoint, tight.Radius);
    }

    public TaylorModel Constant(Disc value)
    {
        (double centre, double radius) = value.ToDoubles(0);
        return Constant(centre, radius);
    }
}
