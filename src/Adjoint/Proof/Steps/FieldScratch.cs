using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>What the fields of one system's steps share. It serves one thread.</summary>
internal sealed class FieldScratch(CompiledSystem system)
{
    public CompiledSystem System => system;

    public Couplings Couplings { get; } = new(system);

    /// <summary>The step itself, as an ellipse.</summary>
    public Ellipse Segment { get; } = new(0);

    [KernelOnly]
    public Disc[] Registers { get; } =
        new Disc[Math.Max(system.Slopes.Instructions.Length, system.Jacobian.Instructions.Length)];

    [KernelOnly]
    public Disc[] Outputs { get; } = new Disc[Math.Max(system.Dimension, system.JacobianEntries.Length)];

    [KernelOnly]
    public Disc[] Range { get; } = new Disc[system.Dimension];
}
