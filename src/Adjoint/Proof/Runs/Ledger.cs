using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>The steps of a run, kept compactly for the dual pass.</summary>
/// <param name="initialBound">A bound on the error of the initial state.</param>
internal sealed class Ledger(Magnitude[] initialBound)
{
    /// <summary>A run ends when its ledger has grown to this size.</summary>
    public const long MaxBytes = 2L << 30;

    // Past this size only one flow sample of a step is kept. Over so many steps their errors average out.
    private const long RichBytes = 48L << 20;

    private readonly List<LedgerEntry> entries = [];

    [KernelOnly]
    public Magnitude[] InitialBound => initialBound;

    public int Count => entries.Count;

    public long Bytes { get; private set; }

    public LedgerEntry this[int index] => entries[index];

    [KernelOnly]
    public void Add(StepBounds step, Magnitude length, Magnitude[] startBound, Magnitude[] nonlinear)
    {
        ReadOnlySpan<FlowSample> samples = step.Samples;
        var entry = new LedgerEntry(
            step,
            length,
            startBound,
            nonlinear,
            Bytes < RichBytes || samples.IsEmpty ? samples : samples.Slice(samples.Length / 2, 1)
        );
        entries.Add(entry);
        Bytes += entry.Bytes;
    }
}
