using Certode.Adjoint.Proof.Steps;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Picks the ellipses on which a step is bounded. Any choice is sound; a poor one costs width.</summary>
internal sealed class EllipseSearch
{
    // The semi-minor axes come from a ladder, so that their Legendre bounds are computed once.
    private const int RungsPerOctave = 32;
    private const int LowestRung = -7 * RungsPerOctave;
    private const int HighestRung = 200 * RungsPerOctave;

    // On this ellipse A is interpolated to all the digits of a double, and on a far larger one it may overflow.
    private const int AmpleRung = 5 * RungsPerOctave;

    // The walk starts at b = 1/2, and retreats by so many rungs while that ellipse meets a singularity.
    private const int FirstRung = -RungsPerOctave;
    private const int RetreatRungs = 2 * RungsPerOctave;

    // A long stride may lose this share of what it gains. Beyond that it has likely passed the best ellipse.
    private const double MostLossShare = 0.75;

    // A wide ring is charged at the rate of its outer edge. That may waste one bit, and one more for so many orders.
    private const double OrdersPerWastedBit = 200;

    // The stride doubles while it wastes less than this share of that.
    private const double NegligibleWasteShare = 1.0 / 16;

    // A walk whose path costs so many bits more than its ellipse saves cannot beat the bound from sup|R|.
    private const double MostLostBits = 8;

    // An ellipse for sup|R| is better only by at least so many bits.
    private const double LeastGain = 0.25;

    private const double Log2E = 1.4426950408889634;

    private readonly Ellipse?[] ladder = new Ellipse?[HighestRung - LowestRung + 1];

    /// <summary>Walks outward while the bound on the quadrature's error falls; null if no ellipse gives finite bounds.</summary>
    public Walk? Run(StepField field, Method method)
    {
        int rung = FirstRung;
        Place? here = Visit(field, rung);
        while (here is null && rung - RetreatRungs >= LowestRung)
        {
            rung -= RetreatRungs;
            here = Visit(field, rung);
        }

        return here is null ? null : WalkFrom(here, field, method.Order);
    }

    /// <summary>The walk's ellipses and larger ones, and among them the one that is best for sup|R|.</summary>
    public (List<EllipseBounds> All, Ellipse Best) Extend(StepField field, Walk walk, Method method)
    {
        List<EllipseBounds> all = [.. walk.Nested];
        int best = walk.Rung,
            stride = RungsPerOctave / 2;
        double least = Size(field, all[^1]) - method.NodeCount * all[^1].Ellipse.LogParameter;
        while (Improves(best + stride))
        {
            stride *= 2;
        }

        // Only a stiff step, which the walk serves badly, needs this bound to be sharp.
        int shortest = walk.Error > -method.Order ? RungsPerOctave / 4 : RungsPerOctave;
        while ((stride /= 2) >= shortest)
        {
            _ = Improves(best + stride) || Improves(best - stride);
        }

        // Where R vanishes it says nothing about A.
        return (all, At(double.IsFinite(least) ? Math.Min(best, AmpleRung) : RungsPerOctave));

        bool Improves(int rung)
        {
            if (rung <= walk.Rung || rung > HighestRung || field.Bound(At(rung), withJacobian: false) is not { } bounds)
            {
                return false;
            }

            all.Add(bounds);
            double error = Size(field, bounds) - method.NodeCount * bounds.Ellipse.LogParameter;
            if (!(error < least - LeastGain))
            {
                return false;
            }

            (best, least) = (rung, error);
            return true;
        }
    }

    // A higher order makes the bound steeper, and so needs a finer search.
    private static int ShortestStride(int order) =>
        order switch
        {
            >= 200 => 2,
            >= 40 => 4,
            >= 12 => 8,
            _ => 16,
        };

    private Walk WalkFrom(Place here, StepField field, int order)
    {
        List<EllipseBounds> nested = [here.Bounds];
        double path = here.Rate * here.Ellipse.Minor;
        double allowedWaste = 1 + order / OrdersPerWastedBit;
        int shortest = ShortestStride(order);
        bool hasFailed = false;
        for (int stride = RungsPerOctave; stride >= shortest && double.IsFinite(here.Size); )
        {
            if (Visit(field, here.Rung + stride) is { } next)
            {
                double width = next.Ellipse.Minor - here.Ellipse.Minor;
                double gain = order * (next.Ellipse.LogParameter - here.Ellipse.LogParameter);
                double loss = next.Size - here.Size + next.Rate * width;
                double waste = (next.Rate - here.Rate) * width;
                if (stride == shortest ? loss < gain : loss < MostLossShare * gain && waste <= allowedWaste)
                {
                    next = stride > RungsPerOctave ? BestWithin(here, next, field, order) : next;
                    path += next.Rate * (next.Ellipse.Minor - here.Ellipse.Minor);
                    hasFailed |= next.Rung != here.Rung + stride;
                    here = next;
                    nested.Add(next.Bounds);
                    stride *= !hasFailed && waste < NegligibleWasteShare * allowedWaste ? 2 : 1;
                    continue;
                }
            }

            stride /= 2;
            hasFailed = true;
        }

        double saving = order * here.Ellipse.LogParameter - path;
        return new Walk(nested, here.Rung, here.Size - saving, IsWorthwhile: saving > -MostLostBits);
    }

    // A stride of several octaves can gain and yet end far beyond the best ellipse. This looks back along it.
    private Place BestWithin(Place inner, Place outer, StepField field, int order)
    {
        Place best = outer;
        for (int back = (outer.Rung - inner.Rung) / 2; back >= RungsPerOctave / 2; back /= 2)
        {
            best = Visit(field, best.Rung - back) is { } nearer && Error(nearer) < Error(best) ? nearer : best;
        }

        return best;

        double Error(Place place) =>
            place.Size + place.Rate * (place.Ellipse.Minor - inner.Ellipse.Minor) - order * place.Ellipse.LogParameter;
    }

    private Place? Visit(StepField field, int rung) =>
        rung <= HighestRung && field.Bound(At(rung), withJacobian: true) is { } bounds
            ? new Place(rung, bounds, Rate(field, bounds), Size(field, bounds))
            : null;

    private Ellipse At(int rung) =>
        ladder[rung - LowestRung] ??= new Ellipse(Math.ScaleB(Octave(rung & (RungsPerOctave - 1)), rung >> 5));

    // Close to 2^(rung / 32), and the same on every processor.
    private static double Octave(int rung)
    {
        double x = (double)rung / RungsPerOctave;
        return 1 + x * (0.66 + 0.34 * x);
    }

    private static double Rate(StepField field, EllipseBounds bounds) =>
        Log2E * Spectrum.Rate(field.Couplings, bounds.Jacobian);

    private static double Size(StepField field, EllipseBounds bounds)
    {
        double size = double.NegativeInfinity;
        for (int c = 0; c < bounds.Residual.Length; c++)
        {
            size = Math.Max(size, bounds.Residual[c].Log2() - field.Scale[c]);
        }

        return size;
    }

    /// <summary>The outcome of <see cref="Run"/>.</summary>
    /// <param name="Nested">The ellipses, from the smallest on.</param>
    /// <param name="Rung">The place of the last one on the ladder.</param>
    /// <param name="Error">About log2 of the scaled error bound that they give.</param>
    /// <param name="IsWorthwhile">Whether that bound can beat the one from sup|R|.</param>
    internal sealed record Walk(List<EllipseBounds> Nested, int Rung, double Error, bool IsWorthwhile);

    // An ellipse of the ladder, with the rate of A and the size of R on it, in bits.
    private sealed record Place(int Rung, EllipseBounds Bounds, double Rate, double Size)
    {
        public Ellipse Ellipse => Bounds.Ellipse;
    }
}
