using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

/// <summary>The greatest value of a Taylor model, by branch and bound (docs/internals/sets.md, N5).</summary>
/// <param name="Upper">No value is greater.</param>
/// <param name="Attained">Holds the value at <paramref name="Place"/>.</param>
/// <param name="Place">Each input, and then s.</param>
internal sealed record Peak(double Upper, Interval Attained, double[] Place)
{
    // Halving more often than this leaves places that doubles no longer hold.
    private const int MaxParts = 48;

    /// <param name="model">The model.</param>
    /// <param name="slack">The search ends when the bound on the polynomial is this near to one of its values.</param>
    /// <param name="enough">It also ends when the bound is below this.</param>
    public static Peak Of(TaylorModel model, double slack, double enough = double.NegativeInfinity)
    {
        int count = model.Space.Monomials.Variables + 1;
        if (!model.IsFinite)
        {
            return new(double.PositiveInfinity, Interval.Entire, new double[count]);
        }

        var whole = new Part(Shorten(model, slack / 4), new double[count], [.. Enumerable.Repeat(1.0, count)]);
        Part best = whole;
        PriorityQueue<Part, double> open = new([(whole, -whole.Upper)]);
        for (int parts = 0; parts < MaxParts; parts++)
        {
            Part top = open.Peek();
            if (top.Upper < enough || top.Upper - top.Model.Remainder - best.Model.Centre <= slack)
            {
                break;
            }

            open.Dequeue();
            foreach (Part part in top.Divide())
            {
                open.Enqueue(part, -part.Upper);
                best = part.Model.Centre > best.Model.Centre ? part : best;
            }
        }

        Part last = open.Peek();
        double upper = open.UnorderedItems.Max(item => item.Element.Upper);
        if (!(upper < enough) && last.Corner() is var corner && corner.Model.Centre > best.Model.Centre)
        {
            best = corner;
        }

        Interval error = new(-best.Model.Remainder, best.Model.Remainder);
        return new(upper, Interval.FromDouble(best.Model.Centre) + error, best.Offset);
    }

    /// <summary>An interval that holds every value, from the signs of the terms alone.</summary>
    public static Interval Hull(TaylorModel model)
    {
        if (!model.IsFinite)
        {
            return Interval.Entire;
        }

        ReadOnlySpan<double> coefficients = model.Coefficients;
        int orders = model.Space.Orders;
        double rise = 0;
        double fall = 0;
        for (int term = 0; term < coefficients.Length / orders; term++)
        {
            bool isEven = model.Space.Monomials.IsEven(term);
            for (int order = term == 0 ? 1 : 0; order < orders; order++)
            {
                double coefficient = coefficients[term * orders + order];
                rise += isEven && coefficient < 0 ? 0 : Math.Abs(coefficient);
                fall += isEven && coefficient > 0 ? 0 : Math.Abs(coefficient);
            }
        }

        double allowance = UpperBound.Allowance(coefficients.Length);
        return Interval.FromDouble(model.Centre)
            + new Interval(-Up.Sum(fall * allowance, model.Remainder), Up.Sum(rise * allowance, model.Remainder));
    }

    private static TaylorModel Shorten(TaylorModel model, double negligible)
    {
        int degree = model.Degree;
        while (degree > 1 && model.SizeAbove(degree - 1) <= negligible)
        {
            degree--;
        }

        return model.In(model.Space with { Degree = degree });
    }

    /// <summary>The model on a part of its domain, where each variable is offset + scale × the part's own.</summary>
    private sealed record Part(TaylorModel Model, double[] Offset, double[] Scale)
    {
        public double Upper { get; } = Hull(Model).Upper;

        private int Time => Offset.Length - 1;

        /// <summary>Parts on one of which the polynomial is as great as on this one.</summary>
        public Part[] Divide()
        {
            double[] bends = Bends();
            Part face = this;
            for (int variable = 0; variable < bends.Length; variable++)
            {
                // The derivative keeps its sign, so the greatest value lies on one face.
                if (Slope(variable) != 0 && Math.Abs(Slope(variable)) >= bends[variable])
                {
                    face = face.Face(variable, Slope(variable) > 0);
                }
            }

            if (!ReferenceEquals(face, this))
            {
                return [face];
            }

            int worst = Math.Max(0, Array.IndexOf(bends, bends.Max()));
            return [Substitute(worst, worst == Time ? 0 : -0.5, 0.5), Substitute(worst, 0.5, 0.5)];
        }

        /// <summary>The corner toward which the polynomial rises.</summary>
        public Part Corner()
        {
            Part corner = this;
            for (int variable = 0; variable < Offset.Length; variable++)
            {
                double slope = corner.Slope(variable);
                corner = slope == 0 ? corner : corner.Face(variable, slope > 0);
            }

            return corner;
        }

        private Part Face(int variable, bool isUpper)
        {
            double lower = variable == Time ? 0 : -1;
            return Substitute(variable, isUpper ? 1 : lower, 0);
        }

        private Part Substitute(int variable, double offset, double scale)
        {
            double[] offsets = [.. Offset];
            double[] scales = [.. Scale];
            offsets[variable] += Scale[variable] * offset;
            scales[variable] *= scale;
            return new(Model.Substitute(variable, offset, scale), offsets, scales);
        }

        private double Slope(int variable)
        {
            if (variable == Time)
            {
                return Model.Space.HasTime ? Model.Coefficients[1] : 0;
            }

            return Model.Degree > 0 ? Model.Coefficients[(variable + 1) * Model.Space.Orders] : 0;
        }

        // For each variable, at least how far the derivative by it strays from its slope.
        private double[] Bends()
        {
            ReadOnlySpan<double> coefficients = Model.Coefficients;
            int orders = Model.Space.Orders;
            double[] bends = new double[Offset.Length];
            for (int term = 0; term < coefficients.Length / orders; term++)
            {
                double size = 0;
                for (int order = 0; order < orders; order++)
                {
                    bool isSlope = term == 0 ? order == 1 : term <= Time && order == 0;
                    double own = isSlope ? 0 : Math.Abs(coefficients[term * orders + order]);
                    size += own;
                    bends[Time] += order * own;
                }

                ReadOnlySpan<byte> powers = Model.Space.Monomials.Powers(term);
                for (int variable = 0; size != 0 && variable < powers.Length; variable++)
                {
                    bends[variable] += powers[variable] * size;
                }
            }

            double allowance = UpperBound.Allowance(coefficients.Length + orders + 1);
            return Array.ConvertAll(bends, bend => bend * allowance);
        }
    }
}
