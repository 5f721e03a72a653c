using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Bounds the second derivatives of f near one step (docs/internals/certificate.md, T1). It keeps scratch space, so one
/// thread uses it.
/// </summary>
internal sealed class Curvature(CompiledSystem system)
{
    private readonly Disc[] region = new Disc[system.Dimension];
    private readonly Disc[] registers = system.SlopesAndHessian.NewRegisters();
    private readonly Disc[] slopes = new Disc[system.Dimension];
    private readonly Disc[] outputs = new Disc[system.Hessian.Outputs.Length];
    private readonly Magnitude[] entries = new Magnitude[system.Hessian.Outputs.Length];

    /// <summary>
    /// Proves that f is analytic within <paramref name="radius"/> of the step's polynomial, and bounds D²f there.
    /// </summary>
    public bool TryBound(StepBounds step, Magnitude[] radius) => TryBound(step.Range, step.Time, radius);

    /// <summary>The same about any discs.</summary>
    public bool TryBound(ReadOnlySpan<Disc> range, Disc time, Magnitude[] radius)
    {
        bool finite = true;
        for (int index = 0; index < region.Length; index++)
        {
            region[index] = range[index].Widen(radius[index]);
            finite &= region[index].IsFinite;
        }

        system.SlopesAndHessian.Evaluate(region, time, registers, slopes, outputs);
        for (int index = 0; index < region.Length; index++)
        {
            finite &= slopes[index].IsFinite;
        }

        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = outputs[index].UpperMagnitude;
            finite &= entries[index].IsFinite;
        }

        return finite;
    }

    /// <summary>At least factor × |D²f|[left, right] on the region last bounded.</summary>
    public Magnitude[] Apply(Magnitude factor, Magnitude[] left, Magnitude[] right)
    {
        var sums = new Magnitude[region.Length];
        for (int index = 0; index < entries.Length; index++)
        {
            (int row, int first, int second) = system.HessianEntries[index];
            Magnitude pair = left[first] * right[second];
            sums[row] += entries[index] * (first == second ? pair : pair + left[second] * right[first]);
        }

        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] *= factor;
        }

        return sums;
    }

    /// <summary>A clause that says why f may not be analytic on the region last tried; null if it is.</summary>
    public string? Obstacle(StepBounds step) => system.Slopes.Obstacle(region, step.Time);
}
