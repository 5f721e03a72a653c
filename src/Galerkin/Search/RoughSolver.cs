using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Search;

/// <summary>Solves a step's stage equations K = F(u + SK) in unproved doubles: by fixed-point sweeps, or else by Newton's method.</summary>
internal sealed class RoughSolver
{
    private const double Converged = 1.0 / (1L << 48);
    private const double Usable = 1.0 / (1L << 36);
    private const int MaxSweeps = 90;
    private const int MaxNewtonSteps = 16;

    // An iteration is idle unless it lowers the least change so far to this share. So many idle ones end it; fewer once it is usable.
    private const double Progress = 0.7;
    private const int SweepPatience = 8;
    private const int NewtonPatience = 4;
    private const int UsablePatience = 2;

    // Once Newton's corrections are this small, the factors stay good enough.
    private const double SettledJacobian = 1e-2;

    // A factorisation costs the cube of the nodes. With at least so many, Newton's method starts from its solution on a few.
    private const int LeastRefinedNodes = 16;
    private const int CoarseNodes = 8;
    private const double CoarseGoal = 1.0 / (1 << 12);

    // A component so far below its floor need not converge. Floors affect nothing else, so that a step can be repeated without them.
    private const int NegligibleBits = 32;

    private readonly CompiledSystem system;
    private readonly MethodTables tables;
    private readonly LaneTable integration;
    private readonly LaneEvaluator slopeEvaluator;
    private readonly ScaledLanes origin,
        time,
        work;
    private readonly long[] termSizes;
    private readonly long[] floors;
    private readonly double[] row,
        otherRow;
    private readonly int size;
    private LaneEvaluator? jacobianEvaluator;
    private Linearisation? linearisation;
    private RoughSolver? coarse;
    private LaneTable? transform;
    private double half;
    private long halfExponent;

    public RoughSolver(CompiledSystem system, MethodTables tables)
    {
        (this.system, this.tables, size) = (system, tables, system.Dimension);
        int nodes = tables.Method.NodeCount;
        integration = new LaneTable(nodes, nodes, (i, j) => tables.IntegrationValues[i * nodes + j]);
        slopeEvaluator = new LaneEvaluator(system.Slopes, nodes);
        (origin, time, work) = (new(size, nodes), new(1, nodes), new(size, nodes));
        (Slopes, States) = (new(size, nodes), new(size, nodes));
        termSizes = new long[size];
        floors = new long[size];
        row = new double[nodes];
        otherRow = new double[nodes];
    }

    /// <summary>A solver on so many Gauss nodes.</summary>
    public static RoughSolver Gauss(CompiledSystem system, int nodes) =>
        new(system, MethodTables.For(new Method(MethodFamily.ContinuousGauss, nodes), PackedVector.LimbsFor(64)));

    public ReadOnlySpan<double> Weights => tables.WeightValues;

    /// <summary>K at the nodes.</summary>
    public ScaledLanes Slopes { get; }

    /// <summary>U at the nodes.</summary>
    public ScaledLanes States { get; }

    /// <summary>Whether the last solve needed Newton's method.</summary>
    public bool IsStiff { get; private set; }

    /// <summary>Solves one step, or returns false.</summary>
    /// <param name="state">Its start.</param>
    /// <param name="span">Its interval.</param>
    /// <param name="allowNewton">Whether Newton's method may follow the sweeps.</param>
    /// <param name="floors">For each component, the exponent of the least size that matters; may be empty.</param>
    /// <param name="guess">A step from the same start, to begin with.</param>
    public bool TrySolve(
        BigFloat[] state,
        StepSpan span,
        bool allowNewton,
        ReadOnlySpan<long> floors = default,
        RoughSeries? guess = null
    )
    {
        Begin(state, span, floors);
        StartFrom(guess, span);
        IsStiff = !TryIterate(newton: false);
        if (!IsStiff || !allowNewton)
        {
            return !IsStiff;
        }

        StartFrom(row.Length < LeastRefinedNodes ? null : SolveCoarsely(state, span), span);
        return TryIterate(newton: true);
    }

    /// <summary>The Legendre series of the step just solved, whose nodes must be Gauss's.</summary>
    public RoughSeries Series(StepSpan span)
    {
        transform ??= RoughSeries.TransformFor(tables.NodeValues, tables.WeightValues);
        var coefficients = new ScaledLanes(size, row.Length);
        transform.Apply(Slopes.Values, Slopes.Stride, coefficients.Values, size);
        Slopes.Exponents.CopyTo(coefficients.Exponents, 0);
        return new RoughSeries(span, coefficients);
    }

    /// <summary>The exponent of each component's largest value over the step.</summary>
    public long Size(int component) => Math.Max(States.Exponents[component], origin.Exponents[component]);

    /// <summary>Evaluates Df at the present states, for <see cref="Coupling"/> and <see cref="Linearise"/>.</summary>
    public void EvaluateJacobian() =>
        (jacobianEvaluator ??= new LaneEvaluator(system.Jacobian, row.Length)).Evaluate(States, time);

    /// <summary>The exponent of the largest value of an entry of A.</summary>
    public long Coupling(int entry)
    {
        double peak = LaneMath.Peak(jacobianEvaluator!.Output(entry));
        return double.IsNormal(peak)
            ? Math.ILogB(peak) + jacobianEvaluator.OutputExponent(entry) + halfExponent
            : ScaledLanes.Vanishing;
    }

    /// <summary>The stage equations, linearised in the variables u_c / 2^scale[c].</summary>
    public Linearisation Linearise(long[] scale)
    {
        linearisation ??= new Linearisation(system, tables, integration);
        for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
        {
            (int target, int source) = system.JacobianEntries[entry];
            long exponent = jacobianEvaluator!.OutputExponent(entry) + halfExponent + scale[source] - scale[target];
            LaneMath.SetMultiple(
                linearisation.Jacobian[entry],
                half * ScaledLanes.Power(exponent),
                jacobianEvaluator.Output(entry)
            );
        }

        linearisation.Reset(scale);
        return linearisation;
    }

    private void Begin(BigFloat[] state, StepSpan span, ReadOnlySpan<long> newFloors)
    {
        Array.Fill(floors, ScaledLanes.Vanishing);
        newFloors.CopyTo(floors);
        halfExponent = span.HalfDisc.UpperMagnitude.Exponent;
        half = span.HalfDisc.ToDoubles(halfExponent).Centre;
        for (int c = 0; c < size; c++)
        {
            long exponent = state[c].IsZero ? 0 : state[c].Top;
            origin.Fill(c, state[c].ToDouble(exponent), exponent);
        }

        long timeExponent = Math.Max(halfExponent, span.MiddleDisc.UpperMagnitude.Exponent);
        Array.Fill(row, span.MiddleDisc.ToDoubles(timeExponent).Centre);
        LaneMath.AddMultiple(row, span.HalfDisc.ToDoubles(timeExponent).Centre, tables.NodeValues);
        time.TrySet(0, row, timeExponent);
    }

    private RoughSeries? SolveCoarsely(BigFloat[] state, StepSpan span)
    {
        coarse ??= Gauss(system, CoarseNodes);
        coarse.Begin(state, span, floors);
        coarse.StartFrom(null, span);
        return coarse.TryIterate(newton: true, CoarseGoal) ? coarse.Series(span) : null;
    }

    private void StartFrom(RoughSeries? guess, StepSpan span)
    {
        if (guess is not null && guess.TryGuess(span, tables.NodeValues, Slopes) && TryIntegrate(out _))
        {
            return;
        }

        for (int c = 0; c < size; c++)
        {
            Slopes.Fill(c, 0, 0);
            States.Fill(c, origin[c][0], origin.Exponents[c]);
        }
    }

    private bool TryIterate(bool newton, double goal = Converged)
    {
        int limit = newton ? MaxNewtonSteps : MaxSweeps;
        int patience = newton ? NewtonPatience : SweepPatience;
        double change = 1;
        double best = double.MaxValue;
        for (int round = 0, idle = 0; round < limit && idle < patience && change > goal; round++)
        {
            int resting = CountResting();
            if (!TryImprove(newton, ref change))
            {
                return false;
            }

            if (CountResting() < resting)
            {
                // A component that starts at zero moves only once those before it in a chain have.
                limit++;
                best = double.MaxValue;
                idle = 0;
            }
            else if (change < Progress * best)
            {
                best = change;
                idle = 0;
                patience = best < Usable ? UsablePatience : patience;
            }
            else
            {
                idle++;
            }
        }

        return change < Math.Max(goal, Usable);
    }

    private bool TryImprove(bool newton, ref double change)
    {
        slopeEvaluator.Evaluate(States, time);
        for (int c = 0; c < size; c++)
        {
            termSizes[c] = slopeEvaluator.OutputExponent(c) + halfExponent;
        }

        bool hasSlopes = newton ? TryNewtonStep(refactor: change > SettledJacobian) : TryTakeSlopes();
        return hasSlopes && TryIntegrate(out change);
    }

    /// <summary>The components that are still zero, and have no floor that would excuse them.</summary>
    private int CountResting()
    {
        int count = 0;
        for (int c = 0; c < size; c++)
        {
            count += Math.Max(States.Exponents[c], floors[c]) == ScaledLanes.Vanishing ? 1 : 0;
        }

        return count;
    }

    private bool TryTakeSlopes()
    {
        for (int c = 0; c < size; c++)
        {
            LaneMath.SetMultiple(row, half, slopeEvaluator.Output(c));
            if (!Slopes.TrySet(c, row, termSizes[c]))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryNewtonStep(bool refactor)
    {
        long[] scale = work.Exponents;
        if (refactor)
        {
            EvaluateJacobian();
            for (int c = 0; c < size; c++)
            {
                scale[c] = Math.Max(Size(c), Math.Max(termSizes[c], floors[c] - NegligibleBits));
            }

            Scaling.Balance(system, this, scale);
            if (!Linearise(scale).TryFactor())
            {
                return false;
            }
        }

        for (int c = 0; c < size; c++)
        {
            LaneMath.SetMultiple(work[c], half * ScaledLanes.Power(termSizes[c] - scale[c]), slopeEvaluator.Output(c));
            LaneMath.AddMultiple(work[c], -ScaledLanes.Power(Slopes.Exponents[c] - scale[c]), Slopes[c]);
        }

        bool isFinite = linearisation!.TrySolve(work, 52);
        for (int c = 0; isFinite && c < size; c++)
        {
            LaneMath.AddMultiple(work[c], ScaledLanes.Power(Slopes.Exponents[c] - scale[c]), Slopes[c]);
            isFinite = Slopes.TrySet(c, work[c], scale[c]);
        }

        return isFinite;
    }

    /// <summary>Sets U = u + SK, and measures how far it moved, against the terms that made it.</summary>
    private bool TryIntegrate(out double change)
    {
        change = 0;
        integration.Apply(Slopes.Values, Slopes.Stride, work.Values, size);
        for (int c = 0; c < size; c++)
        {
            long exponent = Math.Max(origin.Exponents[c], Slopes.Exponents[c]),
                unit = Math.Max(exponent, States.Exponents[c]);
            LaneMath.SetCombination(
                row,
                ScaledLanes.Power(origin.Exponents[c] - exponent),
                origin[c],
                ScaledLanes.Power(Slopes.Exponents[c] - exponent),
                work[c]
            );
            LaneMath.SetCombination(
                otherRow,
                ScaledLanes.Power(States.Exponents[c] - unit),
                States[c],
                -ScaledLanes.Power(exponent - unit),
                row
            );
            if (unit >= floors[c] - NegligibleBits)
            {
                change = Math.Max(
                    change,
                    LaneMath.Peak(otherRow) * ScaledLanes.Power(Math.Min(0, unit - termSizes[c]))
                );
            }

            if (!States.TrySet(c, row, exponent))
            {
                return false;
            }
        }

        return true;
    }
}
