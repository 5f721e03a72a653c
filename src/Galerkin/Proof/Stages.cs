using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Galerkin.Proof.Tables;
using Certode.Intervals;

namespace Certode.Galerkin.Proof;

/// <summary>
/// The trusted part of a step (docs/internals/proof.md, P1). K is by definition the exact sum of the terms given to
/// <see cref="Add"/>, wherever they came from; the registers enclose K, U and the residual at the true nodes.
/// </summary>
internal sealed class Stages
{
    private readonly MethodTables tables;
    private readonly TableProducts products;
    private readonly PackedEvaluator evaluator;
    private readonly PackedVector[] slopes,
        states,
        ends,
        integrals,
        totals;
    private readonly PackedVector half,
        scratch;
    private readonly PackedVector? time;
    private BigFloat[] start = [];
    private StepSpan? span;
    private int limbs;
    private bool isEvaluated;

    public Stages(CompiledSystem system, MethodTables tables, ProductWorkspace workspace)
    {
        int size = system.Dimension,
            nodes = tables.Method.NodeCount;
        this.tables = tables;
        products = new TableProducts(tables, workspace);
        evaluator = new PackedEvaluator(system.Slopes, nodes);
        (slopes, states, integrals) = (
            PackedVector.Registers(size, nodes),
            PackedVector.Registers(size, nodes),
            PackedVector.Registers(size, nodes)
        );
        (ends, totals) = (PackedVector.Registers(size, 1), PackedVector.Registers(size, 1));
        Residuals = PackedVector.Registers(size, nodes);
        (half, scratch, time) = (new(nodes), new(nodes), system.Slopes.UsesTime ? new(nodes) : null);
    }

    /// <summary>F(U) − K, as of the last <see cref="Evaluate"/>.</summary>
    public PackedVector[] Residuals { get; }

    /// <summary>K at the nodes, until the next step begins. Read only.</summary>
    public PackedVector[] Slopes => slopes;

    /// <summary>U at the nodes. Read only, as are the two that follow.</summary>
    public PackedVector[] States => states;

    /// <summary>h/2 in every lane.</summary>
    public PackedVector Half => half;

    /// <summary>t at the nodes, if the equations use it.</summary>
    public PackedVector? Time => time;

    /// <summary>Starts a step with K = 0.</summary>
    public void Begin(BigFloat[] state, StepSpan span, int limbs)
    {
        (start, this.span, this.limbs, isEvaluated) = (state, span, limbs, false);
        int bits = (limbs + 1) * PackedVector.LimbBits;
        half.Set(Ball.FromRational(span.Half, bits), limbs);
        if (time is not null)
        {
            scratch.Set(Ball.FromRational(span.Middle, bits), limbs);
            time.SetProduct(half, tables.Nodes, limbs);
            time.SetSum(time, scratch, limbs);
        }

        for (int c = 0; c < state.Length; c++)
        {
            Ball value = Ball.Exact(state[c], bits);
            slopes[c].SetZero();
            states[c].Set(value, limbs);
            ends[c].Set(value, limbs);
        }
    }

    /// <summary>Adds a term to K, and its integrals, to <paramref name="depth"/> limbs of the term, to U.</summary>
    public void Add(PackedVector[] terms, int depth)
    {
        isEvaluated = false;
        products.Integrate(terms, integrals, totals, depth);
        for (int c = 0; c < terms.Length; c++)
        {
            slopes[c].Add(terms[c], limbs);
            states[c].Add(integrals[c], limbs);
            ends[c].Add(totals[c], limbs);
        }
    }

    public void Evaluate(int depth)
    {
        evaluator.Evaluate(states, time, depth);
        for (int c = 0; c < slopes.Length; c++)
        {
            scratch.SetProduct(half, evaluator.Output(c), depth);
            Residuals[c].SetDifference(scratch, slopes[c], depth);
        }

        isEvaluated = true;
    }

    /// <summary>The step, ending at <paramref name="next"/> or else at U(1) rounded to so many bits; null if a part is not finite.</summary>
    public Step? Finish(int bits, BigFloat[]? next)
    {
        if (!isEvaluated)
        {
            Evaluate(limbs);
        }

        int size = slopes.Length,
            precision = (limbs + 2) * PackedVector.LimbBits;
        (var jump, var residual, var rounded, var origin) = (
            new Ball[size],
            new Magnitude[size],
            next ?? new BigFloat[size],
            new Disc[size]
        );
        for (int c = 0; c < size; c++)
        {
            if (!(ends[c].IsFinite && Residuals[c].IsFinite))
            {
                return null;
            }

            Ball end = ends[c].Lane(0, precision);
            rounded[c] = next?[c] ?? end.Midpoint.Round(bits, out _);
            jump[c] = (end - Ball.Exact(rounded[c], precision)).WithPrecision(64);
            residual[c] = Residuals[c].UpperMagnitude;
            origin[c] = Disc.FromBall(Ball.Exact(start[c], precision));
        }

        return new Step(tables, span!, rounded, jump, residual, new LegendreSeries(origin, SlopeCoefficients()));
    }

    private Disc[] SlopeCoefficients()
    {
        int count = slopes.Length * tables.Method.NodeCount;
        (var values, var exponents, var errors, var discs) = (
            new double[count],
            new long[count],
            new Magnitude[count],
            new Disc[count]
        );
        products.Transform(slopes, limbs, values, exponents, errors);
        for (int index = 0; index < count; index++)
        {
            discs[index] = Disc.Create(values[index], exponents[index], errors[index]);
        }

        return discs;
    }
}
