using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Tables;
using Certode.Intervals;

namespace Certode.Galerkin.Proof;

/// <summary>What is proved of one step's polynomial U = u + ∫K (docs/internals/proof.md, P1).</summary>
internal sealed class Step
{
    private readonly Stages maker;
    private readonly BigFloat[] state,
        next;
    private readonly Ball[] jump;
    private readonly Magnitude[] residual;

    [KernelOnly]
    public Step(
        Stages maker,
        StepSpan span,
        BigFloat[] state,
        BigFloat[] next,
        Ball[] jump,
        Magnitude[] residual,
        LegendreSeries polynomial
    )
    {
        this.maker = maker;
        this.state = state;
        this.next = next;
        this.jump = jump;
        this.residual = residual;
        Span = span;
        Polynomial = polynomial;
    }

    /// <summary>The equations whose residual is bounded.</summary>
    public CompiledSystem System => maker.System;

    public MethodTables Tables => maker.Tables;

    public StepSpan Span { get; }

    /// <summary>The exact state u = U(−1).</summary>
    public ReadOnlySpan<BigFloat> State => state;

    /// <summary>The exact state from which the next step starts.</summary>
    public ReadOnlySpan<BigFloat> Next => next;

    /// <summary>U(1) − Next.</summary>
    public ReadOnlySpan<Ball> Jump => jump;

    /// <summary>For each component, a bound on |U′ − F(U)| at all nodes.</summary>
    public ReadOnlySpan<Magnitude> Residual => residual;

    /// <summary>U and K in the Legendre basis.</summary>
    [KernelOnly]
    public LegendreSeries Polynomial { get; }

    /// <summary>Encloses K at the nodes, to full precision. It can be read until its maker goes on.</summary>
    [KernelOnly]
    public PackedVector[] Slopes => maker.SlopesOf(this);

    /// <summary>Encloses the last Legendre coefficient of one component of U.</summary>
    public Disc LastTerm(int component) => Polynomial.Values[(component + 1) * Polynomial.Length - 1];
}
