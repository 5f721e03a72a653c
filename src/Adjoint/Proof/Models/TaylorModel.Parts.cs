using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

// A model on a part of its domain, and its derivative in time (docs/internals/sets.md, N4).
internal sealed partial class TaylorModel
{
    private const int LastOrder = ModelSpace.TimeOrders - 1;

    /// <summary>The derivative of the polynomial by s.</summary>
    public TaylorModel TimeDerivative()
    {
        double[] derivative = new double[coefficients.Length];
        for (int index = 0; index < derivative.Length; index += Space.Orders)
        {
            for (int order = 1; order < Space.Orders; order++)
            {
                derivative[index + order - 1] = order * coefficients[index + order];
            }
        }

        var result = new TaylorModel(Space, derivative, 0);
        result.Remainder = Up.Rounding(1, result.Size);
        return result;
    }

    /// <summary>The polynomial at ξ = 0, as a function of s.</summary>
    public TaylorModel AtCentre() => new(Space, coefficients[..Space.Orders], 0);

    /// <summary>A model without time that holds this one at each s of an interval within [0, 1].</summary>
    public TaylorModel At(Interval time)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Space.HasTime && time.Lower >= 0 && time.Upper <= 1, true);
        double[] values = new double[coefficients.Length / Space.Orders];
        for (int term = 0; term < values.Length; term++)
        {
            double value = 0;
            for (int order = LastOrder; order >= 0; order--)
            {
                value = Math.FusedMultiplyAdd(value, time.Lower, coefficients[term * Space.Orders + order]);
            }

            values[term] = value;
        }

        double moved = Up.Product(Up.Product(LastOrder, time.Width), Size);
        return new(Space with { HasTime = false }, values, Up.Sum(Remainder, moved, Up.Rounding(LastOrder, Size)));
    }

    /// <summary>A constant model that holds this one at a place of its domain: each input, and then s.</summary>
    public TaylorModel ValueAt(double[] place)
    {
        TaylorModel timeless = Space.HasTime ? At(Interval.FromDouble(place[^1])) : this;
        var monomials = new Disc[timeless.coefficients.Length];
        Disc sum = Disc.Zero;
        for (int term = 0; term < monomials.Length; term++)
        {
            int variable = Space.Monomials.Powers(term).IndexOfAnyExcept((byte)0);
            monomials[term] =
                variable < 0
                    ? Disc.One
                    : monomials[Space.Monomials.Lowered(term, variable)] * Disc.FromDouble(place[variable]);
            sum += monomials[term] * Disc.FromDouble(timeless.coefficients[term]);
        }

        return Space.Constant(sum).Widen(timeless.Remainder);
    }

    /// <summary>
    /// The model with offset + scale × x in place of one variable x. The variable after the last input is s.
    /// </summary>
    /// <param name="variable">The variable.</param>
    /// <param name="offset">0, ±1/2 or ±1.</param>
    /// <param name="scale">0 or 1/2, so that the new values lie in the variable's domain.</param>
    public TaylorModel Substitute(int variable, double offset, double scale)
    {
        Monomials monomials = Space.Monomials;
        bool isTime = variable == monomials.Variables;
        int orders = Space.Orders;
        int highest = isTime ? orders - 1 : Degree;
        double[][] weights = Binomials(offset, scale, highest);
        double[] result = new double[coefficients.Length];
        for (int index = 0; index < coefficients.Length; index++)
        {
            if (coefficients[index] == 0)
            {
                continue;
            }

            (int term, int order) = Math.DivRem(index, orders);
            double[] row = weights[isTime ? order : monomials.Powers(term)[variable]];
            for (int power = row.Length - 1; power >= 0; power--)
            {
                ref double target = ref result[term * orders + order];
                target = Math.FusedMultiplyAdd(row[power], coefficients[index], target);
                order -= isTime ? 1 : 0;
                term = isTime ? term : monomials.Lowered(term, variable);
            }
        }

        return new(Space, result, Up.Sum(Remainder, Up.Rounding(highest + 1, Size)));
    }

    // Row p holds the coefficients of (offset + scale x)^p, which are short binary fractions and so exact.
    private static double[][] Binomials(double offset, double scale, int highest)
    {
        double[][] rows = new double[highest + 1][];
        rows[0] = [1];
        for (int power = 1; power <= highest; power++)
        {
            rows[power] = new double[power + 1];
            for (int index = 0; index < power; index++)
            {
                rows[power][index] += offset * rows[power - 1][index];
                rows[power][index + 1] += scale * rows[power - 1][index];
            }
        }

        return rows;
    }
}
