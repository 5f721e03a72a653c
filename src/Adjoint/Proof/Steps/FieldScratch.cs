using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>What the fields of one system's steps share. It serves one thread.</summary>
internal sealed class FieldScratch(CompiledSystem system)
{
    private DiscBatch? jacobian;
    private Disc[] entries = [];
    private JacobianPiece? wholeStep;
    private WeightedNorm? fullNorm;

    public CompiledSystem System => system;

    public Couplings Couplings { get; } = new(system);

    /// <summary>The step itself, as an ellipse.</summary>
    public Ellipse Segment { get; } = new(0);

    [KernelOnly]
    public Disc[] Registers { get; } = system.SlopesAndJacobian.NewRegisters();

    [KernelOnly]
    public Disc[] Slopes { get; } = new Disc[system.Dimension];

    [KernelOnly]
    public Disc[] Entries { get; } = new Disc[system.JacobianEntries.Length];

    [KernelOnly]
    public Disc[] Range { get; } = new Disc[system.Dimension];

    [KernelOnly]
    public JacobianPiece WholeStep => wholeStep ??= new JacobianPiece(Couplings);

    /// <summary>The unweighted norm, for matrices that have no pattern.</summary>
    [KernelOnly]
    public WeightedNorm FullNorm =>
        fullNorm ??= new WeightedNorm(Couplings.Full(system.Dimension), new double[system.Dimension]);

    /// <summary>The Jacobian's entries at each point, one point after another, until the next call.</summary>
    [KernelOnly]
    public ReadOnlySpan<Disc> Jacobians(ReadOnlySpan<Disc> states, ReadOnlySpan<Disc> times)
    {
        int count = times.Length * system.JacobianEntries.Length;
        if (entries.Length < count)
        {
            entries = new Disc[count];
        }

        jacobian ??= new DiscBatch(system.Jacobian);
        jacobian.Evaluate(states, times, entries);
        return entries.AsSpan(0, count);
    }
}
