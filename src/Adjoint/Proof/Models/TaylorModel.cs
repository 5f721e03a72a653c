using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

/// <summary>
/// Stands for every function that stays within <see cref="Remainder"/> of a polynomial in the inputs ξ and a time s
/// (docs/internals/sets.md, N2). It is immutable. One that is not finite says nothing, and every operation passes that
/// on.
/// </summary>
internal sealed partial class TaylorModel
{
    // Monomial by monomial, and within each by the power of s.
    private readonly double[] coefficients;

    // At least the sum of |coefficient| for each degree in ξ and, within it, each power of s.
    private readonly double[] norms;

    private TaylorModel(ModelSpace space, double[] coefficients, double remainder)
    {
        Space = space;
        this.coefficients = coefficients;
        Degree = space.Monomials.DegreeOf(coefficients.Length / space.Orders);
        norms = SumByDegree();
        Size = Total(norms);
        Remainder = remainder;
    }

    public ModelSpace Space { get; }

    /// <summary>The highest degree in ξ for which coefficients are kept.</summary>
    public int Degree { get; }

    public ReadOnlySpan<double> Coefficients => coefficients;

    public double Remainder { get; private set; }

    /// <summary>At least the sum of all |coefficients|, which bounds the polynomial.</summary>
    public double Size { get; }

    /// <summary>The polynomial's value at ξ = 0 and s = 0.</summary>
    public double Centre => coefficients[0];

    /// <summary>At least the distance of any value from <see cref="Centre"/>.</summary>
    public double Reach => Up.Sum(Total(norms.AsSpan(1)), Remainder);

    /// <summary>At least the distance of any value from the polynomial at ξ = 0 and the same time.</summary>
    public double Spread => Up.Sum(SizeAbove(0), Remainder);

    /// <summary>At least the absolute value.</summary>
    public double Bound => Up.Sum(Size, Remainder);

    public bool IsFinite => double.IsFinite(Bound);

    /// <summary>The model with a copy of these coefficients, which are all those up to some degree.</summary>
    public static TaylorModel Of(ModelSpace space, ReadOnlySpan<double> coefficients, double remainder = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coefficients.Length % space.Orders, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(coefficients.Length, space.Length(space.Degree));
        return new(space, coefficients.ToArray(), Math.Abs(remainder));
    }

    public static TaylorModel operator +(TaylorModel left, TaylorModel right) => left.Plus(1, right);

    public static TaylorModel operator -(TaylorModel left, TaylorModel right) => left.Plus(-1, right);

    public static TaylorModel operator -(TaylorModel value) =>
        new(value.Space, Array.ConvertAll(value.coefficients, coefficient => -coefficient), value.Remainder);

    public static TaylorModel operator *(TaylorModel left, TaylorModel right)
    {
        ModelSpace space = left.SpaceWith(right);
        (left, right) = left.Degree <= right.Degree ? (left, right) : (right, left);
        double[] product = new double[space.Length(Math.Min(left.Degree + right.Degree, space.Degree))];
        if (space.HasTime)
        {
            space.Monomials.AddTimedProduct(left.coefficients, right.coefficients, product);
        }
        else
        {
            space.Monomials.AddProduct(left.coefficients, right.coefficients, product);
        }

        double carried = Up.Sum(Up.Product(left.Remainder, right.Bound), Up.Product(left.Size, right.Remainder));
        return new(space, product, Up.Sum(carried, LostInProduct(left, right)));
    }

    public TaylorModel Widen(double extra) => WithRemainder(Up.Sum(Remainder, Math.Abs(extra)));

    /// <summary>The polynomial alone.</summary>
    public TaylorModel Polynomial() => WithRemainder(0);

    /// <summary>At least the sum of |coefficients| over the degrees in ξ above this one.</summary>
    public double SizeAbove(int degree) => Total(norms.AsSpan(Math.Min(degree + 1, Degree + 1) * Space.Orders));

    /// <summary>The same function in a space of another degree, to whose remainder the higher terms go.</summary>
    public TaylorModel In(ModelSpace space)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(space with { Degree = Space.Degree }, Space);
        int degree = Math.Min(Degree, space.Degree);
        return new(space, coefficients[..space.Length(degree)], Up.Sum(Remainder, SizeAbove(degree)));
    }

    private static double Total(ReadOnlySpan<double> sizes)
    {
        double total = 0;
        foreach (double size in sizes)
        {
            total += size;
        }

        return UpperBound.Lift(total) * UpperBound.Allowance(sizes.Length);
    }

    // N2: the terms that are dropped for their degree in ξ or in s, and the rounding of those that are kept.
    private static double LostInProduct(TaylorModel left, TaylorModel right)
    {
        ModelSpace space = left.Space;
        int orders = space.Orders;

        // Over the degrees of the right factor so far: the sizes by power of s, and the same with each degree doubled.
        Span<double> kept = stackalloc double[orders];
        double doubled = 0;
        double lost = 0;
        int reached = -1;
        for (int degree = left.Degree; degree >= 0; degree--)
        {
            while (reached < Math.Min(space.Degree - degree, right.Degree))
            {
                reached++;
                ReadOnlySpan<double> added = right.norms.AsSpan(reached * orders, orders);
                for (int order = 0; order < orders; order++)
                {
                    kept[order] = Up.Sum(kept[order], added[order]);
                }

                doubled = Up.Sum(doubled, Total(added) * (1L << reached));
            }

            ReadOnlySpan<double> own = left.norms.AsSpan(degree * orders, orders);
            double size = Total(own);
            lost = Up.Sum(lost, Up.Product(size, right.SizeAbove(reached)));
            lost = Up.Sum(lost, Up.Rounding(orders, Up.Product(size * (1L << degree), doubled)));
            double late = 0;
            for (int order = 1; order < orders; order++)
            {
                late = Up.Sum(late, kept[orders - order]);
                lost = Up.Sum(lost, Up.Product(own[order], late));
            }
        }

        return lost;
    }

    private TaylorModel WithRemainder(double remainder)
    {
        var copy = (TaylorModel)MemberwiseClone();
        copy.Remainder = remainder;
        return copy;
    }

    private ModelSpace SpaceWith(TaylorModel other) =>
        Space == other.Space ? Space : throw new ArgumentException("The models keep different terms.");

    private TaylorModel Plus(double sign, TaylorModel other)
    {
        double[] sum = new double[Math.Max(coefficients.Length, other.coefficients.Length)];
        coefficients.CopyTo(sum, 0);
        MatrixKernel.AddMultiple(sign, other.coefficients, sum);
        var result = new TaylorModel(SpaceWith(other), sum, 0);
        result.Remainder = Up.Sum(Remainder, other.Remainder, Up.Rounding(1, result.Size));
        return result;
    }

    private double[] SumByDegree()
    {
        int orders = Space.Orders;
        double[] sums = new double[(Degree + 1) * orders];
        for (int degree = 0; degree <= Degree; degree++)
        {
            ReadOnlySpan<double> terms = coefficients.AsSpan(Space.Length(degree - 1)..Space.Length(degree));
            double allowance = UpperBound.Allowance(terms.Length / orders);
            if (Space.HasTime)
            {
                SumLanes(terms, allowance, sums.AsSpan(degree * orders, orders));
                continue;
            }

            double sum = 0;
            foreach (double term in terms)
            {
                sum += Math.Abs(term);
            }

            sums[degree] = sum * allowance;
        }

        return sums;
    }

    // A sum that is too small for the allowance to raise it is below 2^-1021, and so was exact.
    private static void SumLanes(ReadOnlySpan<double> terms, double allowance, Span<double> sums)
    {
        ReadOnlySpan<Vector256<double>> halves = MemoryMarshal.Cast<double, Vector256<double>>(terms);
        Vector256<double> low = default;
        Vector256<double> high = default;
        for (int index = 0; index < halves.Length; index += 2)
        {
            low += Vector256.Abs(halves[index]);
            high += Vector256.Abs(halves[index + 1]);
        }

        (low * allowance).CopyTo(sums);
        (high * allowance).CopyTo(sums[4..]);
    }
}
