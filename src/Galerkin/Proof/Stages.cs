using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Galerkin.Proof.Tables;
using Certode.Intervals;

namespace Certode.Galerkin.Proof;

/// <summary>
/// The trusted part of a step (docs/internals/proof.md, P1). K is by definition the exact sum of the terms given to
/// <see cref="Add"/>, wherever they came from. Its registers enclose K and U at the true nodes, and stay its own.
/// </summary>
internal sealed class Stages
{
    private const int JumpBits = 64;

    private readonly TableProducts products;
    private readonly PackedEvaluator evaluator;
    private readonly PackedVector[] slopes,
        states,
        ends,
        integrals,
        totals;
    private readonly PackedVector half,
        scratch,
        difference;
    private readonly PackedVector? time;
    private readonly Magnitude[] residualBounds;
    private PackedEvaluator? jacobianEvaluator;
    private BigFloat[] start = [];
    private StepSpan? span;
    private Step? finished;
    private int limbs;
    private bool isEvaluated;

    public Stages(CompiledSystem system, MethodTables tables, ProductWorkspace workspace)
    {
        int size = system.Dimension;
        int nodes = tables.Method.NodeCount;
        System = system;
        Tables = tables;
        products = new TableProducts(tables, workspace);
        evaluator = new PackedEvaluator(system.Slopes, nodes) { Cancellation = workspace.Cancellation };
        slopes = PackedVector.Registers(size, nodes);
        states = PackedVector.Registers(size, nodes);
        integrals = PackedVector.Registers(size, nodes);
        ends = PackedVector.Registers(size, 1);
        totals = PackedVector.Registers(size, 1);
        half = new(nodes);
        scratch = new(nodes);
        difference = new(nodes);
        time = system.Slopes.UsesTime ? new(nodes) : null;
        residualBounds = new Magnitude[size];
    }

    public CompiledSystem System { get; }

    public MethodTables Tables { get; }

    private int Precision => (limbs + 2) * PackedVector.LimbBits;

    /// <summary>Starts a step with K = 0.</summary>
    public void Begin(ReadOnlySpan<BigFloat> state, StepSpan span, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, System.Dimension);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limbs);
        start = state.ToArray();
        this.span = span;
        this.limbs = limbs;
        isEvaluated = false;
        finished = null;
        int bits = (limbs + 1) * PackedVector.LimbBits;
        half.Set(Ball.FromRational(span.Half, bits), limbs);
        if (time is not null)
        {
            scratch.Set(Ball.FromRational(span.Middle, bits), limbs);
            time.SetProduct(half, Tables.Nodes, limbs);
            time.SetSum(time, scratch, limbs);
        }

        for (int c = 0; c < start.Length; c++)
        {
            Ball value = Ball.Exact(start[c], bits);
            slopes[c].SetZero();
            states[c].Set(value, limbs);
            ends[c].Set(value, limbs);
        }
    }

    /// <summary>Gives the step another start and keeps K, so that U moves by the difference.</summary>
    public void MoveStart(ReadOnlySpan<BigFloat> state)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, start.Length);
        BigFloat[] moved = state.ToArray();
        isEvaluated = false;
        finished = null;
        for (int c = 0; c < moved.Length; c++)
        {
            if (moved[c] != start[c])
            {
                Ball shift = Ball.Exact(moved[c], Precision) - Ball.Exact(start[c], Precision);
                scratch.Set(shift, limbs);
                states[c].Add(scratch, limbs);
                totals[c].Set(shift, limbs);
                ends[c].Add(totals[c], limbs);
            }
        }

        start = moved;
    }

    /// <summary>For the search: about U(1) in one component, with the terms so far.</summary>
    public BigFloat EndSoFar(int component) => ends[component].IsFinite ? EndOf(component).Midpoint : start[component];

    /// <summary>Adds a term to K, and its integrals, to <paramref name="depth"/> limbs of the term, to U.</summary>
    public void Add(PackedVector[] terms, int depth)
    {
        RequireShape(terms);
        isEvaluated = false;
        finished = null;
        products.Integrate(terms, integrals, totals, depth);
        for (int c = 0; c < terms.Length; c++)
        {
            slopes[c].Add(terms[c], limbs);
            states[c].Add(integrals[c], limbs);
            ends[c].Add(totals[c], limbs);
        }
    }

    /// <summary>Bounds F(U) − K at the nodes, and leaves it in the caller's registers if there are any.</summary>
    public void Evaluate(int depth, PackedVector[]? residuals)
    {
        if (residuals is not null)
        {
            RequireShape(residuals);
        }

        evaluator.Evaluate(states, time, depth);
        for (int c = 0; c < slopes.Length; c++)
        {
            PackedVector residual = residuals?[c] ?? difference;
            scratch.SetProduct(half, evaluator.Output(c), depth);
            residual.SetDifference(scratch, slopes[c], depth);
            residualBounds[c] = residual.IsFinite ? residual.UpperMagnitude : Magnitude.Infinity;
        }

        isEvaluated = true;
    }

    /// <summary>Sets the caller's registers to the entries of A = DF(U) at the nodes.</summary>
    public void Linearise(PackedVector[] entries, int depth)
    {
        jacobianEvaluator ??= new PackedEvaluator(System.Jacobian, Tables.Method.NodeCount)
        {
            Cancellation = evaluator.Cancellation,
        };
        jacobianEvaluator.Evaluate(states, time, depth);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            entries[entry].SetProduct(half, jacobianEvaluator.Output(entry), depth);
        }
    }

    /// <summary>
    /// The step, ending at <paramref name="next"/> or else at U(1) rounded to so many bits; null if a part is not finite.
    /// </summary>
    public Step? Finish(int bits, BigFloat[]? next)
    {
        if (!isEvaluated)
        {
            Evaluate(limbs, null);
        }

        int size = slopes.Length;
        var jump = new Ball[size];
        var rounded = new BigFloat[size];
        var origin = new Disc[size];
        for (int c = 0; c < size; c++)
        {
            if (!(ends[c].IsFinite && residualBounds[c].IsFinite))
            {
                return null;
            }

            Ball end = EndOf(c);
            rounded[c] = next?[c] ?? end.Midpoint.Round(bits, out _);
            jump[c] = Jump(end, rounded[c]);
            origin[c] = Disc.FromBall(Ball.Exact(start[c], Precision));
        }

        var polynomial = new LegendreSeries(origin, SlopeCoefficients());
        finished = new Step(this, span!, start, rounded, jump, [.. residualBounds], polynomial);
        return finished;
    }

    /// <summary>The step just finished, with a jump to another state.</summary>
    public Step EndAt(Step step, ReadOnlySpan<BigFloat> next)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(step == finished, true);
        ArgumentOutOfRangeException.ThrowIfNotEqual(next.Length, ends.Length);
        BigFloat[] target = next.ToArray();
        Ball[] jump = step.Jump.ToArray();
        for (int c = 0; c < jump.Length; c++)
        {
            if (target[c] != step.Next[c])
            {
                jump[c] = Jump(EndOf(c), target[c]);
            }
        }

        finished = new Step(this, step.Span, start, target, jump, [.. residualBounds], step.Polynomial);
        return finished;
    }

    [KernelOnly]
    public PackedVector[] SlopesOf(Step step) =>
        step == finished ? slopes : throw new InvalidOperationException("The step's slopes have been overwritten.");

    private Ball EndOf(int c) => ends[c].Lane(0, Precision);

    private Ball Jump(Ball end, BigFloat next) => (end - Ball.Exact(next, Precision)).WithPrecision(JumpBits);

    private void RequireShape(PackedVector[] registers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(registers.Length, slopes.Length);
        foreach (PackedVector register in registers)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(register.Count, half.Count);
        }
    }

    private Disc[] SlopeCoefficients()
    {
        int count = slopes.Length * Tables.Method.NodeCount;
        double[] values = new double[count];
        long[] exponents = new long[count];
        var errors = new Magnitude[count];
        var discs = new Disc[count];
        products.Transform(slopes, limbs, values, exponents, errors);
        for (int index = 0; index < count; index++)
        {
            discs[index] = Disc.Create(values[index], exponents[index], errors[index]);
        }

        return discs;
    }
}
