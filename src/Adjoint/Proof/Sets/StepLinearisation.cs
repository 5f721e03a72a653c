using Certode.Adjoint.Proof.Models;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>Bounds on the equation of w = u − W − Y v over one step of a set (docs/internals/sets.md, N10).</summary>
internal sealed class StepLinearisation
{
    private const int MaxIterations = 40;

    // Any guess at the drift is sound. This much room lets the iteration end.
    private const double Room = 1 + 1.0 / 32;

    private readonly int size;

    // Δ: how far h Df strays from A(s), its polynomial at ξ = 0.
    private readonly double[] spread;

    // D: at least |A Y − Y′|.
    private readonly double[] defect;

    // B/2: at least half of |h Df|, but a diagonal entry counts only where it is positive.
    private readonly double[] halfGrowth;

    /// <param name="places">The entries of Df that are not zero.</param>
    /// <param name="jacobian">A finite model of each of them, times h, over the step and the guessed radius.</param>
    /// <param name="flow">Y.</param>
    public StepLinearisation(JacobianEntry[] places, TaylorModel[] jacobian, StepFlowModel flow)
    {
        size = flow.Size;
        spread = new double[size * size];
        halfGrowth = new double[size * size];
        TaylorModel[] defects =
        [
            .. Enumerable.Range(0, size * size).Select(index => flow[index / size, index % size].TimeDerivative()),
        ];
        for (int index = 0; index < places.Length; index++)
        {
            (int row, int column) = places[index];
            Interval range = Peak.Hull(jacobian[index]);
            spread[row * size + column] = jacobian[index].Spread;
            halfGrowth[row * size + column] = Up.Product(
                0.5,
                row == column ? Math.Max(0, range.Upper) : range.UpperMagnitude
            );
            TaylorModel centre = jacobian[index].AtCentre();
            for (int target = 0; target < size; target++)
            {
                if (flow[column, target].Size != 0)
                {
                    defects[row * size + target] -= centre * flow[column, target];
                }
            }
        }

        defect = Array.ConvertAll(defects, entry => entry.Bound);
    }

    /// <summary>A vector b with |w| ≤ s b, or null if none is found.</summary>
    /// <param name="residual">At least |ρ|.</param>
    /// <param name="start">At least |v|.</param>
    /// <param name="carried">At least |Y v|.</param>
    public double[]? Drift(double[] residual, ReadOnlySpan<double> start, double[] carried)
    {
        double[] forcing = Up.Sum(residual, UpperBound.Apply(size, spread, carried));
        forcing = Up.Sum(forcing, UpperBound.Apply(size, defect, start));
        double[] drift = forcing;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double[] guess = Array.ConvertAll(drift, bound => Room * bound);
            drift = Up.Sum(forcing, UpperBound.Apply(size, halfGrowth, guess));
            if (Up.IsWithin(drift, guess))
            {
                return drift;
            }
        }

        return null;
    }
}
