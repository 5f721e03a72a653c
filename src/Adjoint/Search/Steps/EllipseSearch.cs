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

    private const double Log2E = 1.4426950408889634;

    private readonly Ellipse?[] ladder = new Ellipse?[HighestRung - LowestRung + 1];

    /// <summary>Walks outward while the bound on the quadrature's error falls; null if no ellipse gives finite bounds.</summary>
    public Walk? Run(StepField field, Method method)
    {
        int rung = -RungsPerOctave,
            order = method.Order;
        EllipseBounds? current;
        while ((current = field.Bound(At(rung), withJacobian: true)) is null)
        {
            if ((rung -= 2 * RungsPerOctave) < LowestRung)
            {
                return null;
            }
        }

        List<EllipseBounds> nested = [current];
        double rate = Rate(field, current),
            path = rate * current.Ellipse.Minor,
            size = Size(field, current),
            allowedWaste = 1 + order / 200.0;
        int shortest =
            order >= 200 ? 2
            : order >= 40 ? 4
            : order >= 12 ? 8
            : 16;
        bool hasFailed = false;
        for (int stride = RungsPerOctave; stride >= shortest && double.IsFinite(size); )
        {
            EllipseBounds? next =
                rung + stride <= HighestRung ? field.Bound(At(rung + stride), withJacobian: true) : null;
            if (next is not null)
            {
                double nextRate = Rate(field, next),
                    nextSize = Size(field, next),
                    width = next.Ellipse.Minor - current.Ellipse.Minor;
                double gain = order * (next.Ellipse.LogParameter - current.Ellipse.LogParameter),
                    loss = nextSize - size + nextRate * width;

                // A long stride must not pass the best ellipse, nor charge a wide ring at the rate of its outer edge.
                double waste = (nextRate - rate) * width;
                if (stride == shortest ? loss < gain : loss < 0.75 * gain && waste <= allowedWaste)
                {
                    (rung, current, rate, size, path) = (
                        rung + stride,
                        next,
                        nextRate,
                        nextSize,
                        path + nextRate * width
                    );
                    nested.Add(next);
                    stride *= !hasFailed && waste < allowedWaste / 16 ? 2 : 1;
                    continue;
                }
            }

            (stride, hasFailed) = (stride / 2, true);
        }

        double saving = order * current.Ellipse.LogParameter - path;
        return new Walk(nested, rung, size - saving, IsWorthwhile: saving > -8);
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
            if (!(error < least - 0.25))
            {
                return false;
            }

            (best, least) = (rung, error);
            return true;
        }
    }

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
}
