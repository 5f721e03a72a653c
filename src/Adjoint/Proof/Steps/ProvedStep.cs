using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// A step whose bounds hold for its equations and its start state. Only the kernel makes one, and nothing can change it.
/// <see cref="StepBounds"/> says what each bound means.
/// </summary>
internal sealed class ProvedStep
{
    private readonly BigFloat[] state;

    [KernelOnly]
    public ProvedStep(CompiledSystem system, ReadOnlySpan<BigFloat> state, StepBounds bounds, Step? source)
    {
        this.state = state.ToArray();
        System = system;
        Bounds = bounds;
        Source = source;
    }

    public CompiledSystem System { get; }

    [KernelOnly]
    public StepBounds Bounds { get; }

    /// <summary>The step's polynomial, unless the step was read from a file.</summary>
    public Step? Source { get; }

    /// <summary>Whether this is the record of a crossing, whose bounds hold for one path alone. No path takes it.</summary>
    public bool IsCrossing { get; init; }

    public Rational Start => Bounds.Start;

    public Rational End => Bounds.End;

    /// <summary>The exact state at <see cref="Start"/>.</summary>
    public ReadOnlySpan<BigFloat> State => state;

    public ReadOnlySpan<BigFloat> Next => Bounds.Next;

    public StepRecipe Recipe => Bounds.Recipe;

    public ReadOnlySpan<long> Scale => Bounds.Scale;

    public ReadOnlySpan<double> MatrixMidpoint => Bounds.StepMatrix.Midpoint;

    public ReadOnlySpan<double> MatrixRadius => Bounds.StepMatrix.Radius;

    public ReadOnlySpan<double> Growth => Bounds.Growth;

    public ReadOnlySpan<double> GrowthIntegral => Bounds.GrowthIntegral;

    public ReadOnlySpan<Magnitude> Discretisation => Bounds.Discretisation;

    public ReadOnlySpan<Magnitude> Roundoff => Bounds.Roundoff;

    public ReadOnlySpan<Ball> Jump => Bounds.Jump;

    public ReadOnlySpan<Magnitude> Residual => Bounds.Residual;

    public ReadOnlySpan<Disc> Range => Bounds.Range;

    public FlowSample[] Samples => Bounds.Samples;
}
