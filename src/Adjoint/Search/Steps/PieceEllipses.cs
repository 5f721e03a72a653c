using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Picks, among a step's ellipses, the best for interpolating A on a piece. Any choice is sound.</summary>
internal sealed class PieceEllipses
{
    // Narrower pieces than this are needed only next to a singularity, where the step had better be shorter.
    private const double NarrowestPiece = 1.0 / 32;

    private readonly List<EllipseBounds> ellipses;
    private readonly double[] logSizes;

    /// <param name="norm">The norm of A.</param>
    /// <param name="rate">‖A‖ on the step itself.</param>
    /// <param name="ellipses">At least one ellipse, each with its Jacobian.</param>
    public PieceEllipses(WeightedNorm norm, double rate, List<EllipseBounds> ellipses)
    {
        this.ellipses = ellipses;
        logSizes = new double[ellipses.Count];
        for (int index = 0; index < logSizes.Length; index++)
        {
            logSizes[index] = Math.Log((1 + norm.OfEntries(ellipses[index].Jacobian)) / (1 + rate));
        }
    }

    public Ellipse For(double length) => ellipses[Best(length).Index].Ellipse;

    /// <summary>The longest power of two on which A is interpolated with about this natural logarithm of its relative error.</summary>
    public double WidestPiece(double goal)
    {
        double length = 2;
        while (length > NarrowestPiece && Best(length).Error > goal)
        {
            length /= 2;
        }

        return length;
    }

    private (int Index, double Error) Best(double length)
    {
        (int Index, double Error) best = (0, double.PositiveInfinity);
        for (int index = 0; index < logSizes.Length; index++)
        {
            double major = 1 + (ellipses[index].Ellipse.Major - 1) * 2 / length;
            double error = logSizes[index] - ChebyshevRule.Nodes * Math.Acosh(major);
            if (error < best.Error)
            {
                best = (index, error);
            }
        }

        return best;
    }
}
