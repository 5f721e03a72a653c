using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Certode.Galerkin.Search.Plain;

/// <summary>
/// cG(q) or dG(q) in plain doubles: <see cref="Width"/> runs side by side, one to a SIMD lane, each with its own step. Unproved.
/// Steps allocate nothing, except that the first stiff one makes room for Newton's matrix.
/// </summary>
internal sealed class PlainBundle
{
    public const int Vectors = 4;
    public const int Width = Vectors * 8;

    private const int TableLimbs = 5;
    private const int MaxSweeps = 60;
    private const int MaxNewtonSteps = 25;
    private const int StiffStepsBeforeRetry = 32;

    /// <summary>Far below one rounding: what the iteration leaves has the same sign step after step, and would add up faster than round-off.</summary>
    private const double Converged = 1e-18;

    /// <summary>Corrections that stop shrinking below this size are rounding noise.</summary>
    private const double Noise = 1e-11;

    private readonly CompiledSystem system;
    private readonly MethodTables tables;
    private readonly PlainTape slopeTape;
    private readonly int nodes;
    private readonly double[] predictor;
    private readonly Lanes[][] state,
        scales,
        stages,
        slopes,
        corrections;
    private readonly Lanes[] times;
    private readonly Lanes[] halfSteps = new Lanes[Vectors],
        live = new Lanes[Vectors],
        changes = new Lanes[Vectors];
    private PlainNewton? newton;
    private double start;
    private long stiffUntil;

    public PlainBundle(CompiledSystem system, Method method)
    {
        (this.system, nodes, tables) = (system, method.NodeCount, MethodTables.For(method, TableLimbs));
        predictor = PlainPredictor.For(tables.NodeValues);
        (state, scales) = (Allocate(Vectors), Allocate(Vectors));
        (stages, slopes, corrections) = (
            Allocate(nodes * Vectors),
            Allocate(nodes * Vectors),
            Allocate(nodes * Vectors)
        );
        times = new Lanes[nodes * Vectors];
        slopeTape = new PlainTape(system.Slopes, stages, times);

        Lanes[][] Allocate(int length) => [.. Enumerable.Range(0, system.Dimension).Select(_ => new Lanes[length])];
    }

    public long StepsTaken { get; private set; }

    /// <summary>About the vector operations so far: a measure of cost that is the same on every machine.</summary>
    public long Work { get; private set; }

    public bool AnyLive => Flat(live).ContainsAnyExcept(0);

    /// <summary>A variable of one run; NaN once that run has failed.</summary>
    public double this[int lane, int variable] => Flat(live)[lane] == 0 ? double.NaN : Flat(state[variable])[lane];

    /// <summary>Starts one run for each of up to <see cref="Width"/> signed steps.</summary>
    public void Begin(double time, ReadOnlySpan<double> initial, ReadOnlySpan<double> steps)
    {
        (start, StepsTaken, stiffUntil) = (time, 0, 0);
        for (int lane = 0; lane < Width; lane++)
        {
            Flat(halfSteps)[lane] = lane < steps.Length ? steps[lane] / 2 : 0;
            Flat(live)[lane] = lane < steps.Length ? Lanes.AllBitsSet[0] : 0;
        }

        for (int c = 0; c < state.Length; c++)
        {
            Flat(state[c]).Fill(initial[c]);
            Array.Clear(slopes[c]);
        }
    }

    /// <summary>Ends one run, so that it no longer holds up the others.</summary>
    public void Retire(int lane) => Flat(live)[lane] = Flat(halfSteps)[lane] = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step()
    {
        Prepare();
        if (StepsTaken < stiffUntil || !Iterate(null))
        {
            SolveStiffStep();
        }

        for (int c = 0; c < state.Length; c++)
        {
            Combine(tables.WeightValues, slopes[c], state[c], state[c]);
        }

        StepsTaken++;
    }

    private static Span<double> Flat(Lanes[] vectors) => MemoryMarshal.Cast<Lanes, double>(vectors.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes A, Lanes B, Lanes C, Lanes D) Sum(ReadOnlySpan<double> row, ReadOnlySpan<Lanes> values)
    {
        Lanes a = default,
            b = default,
            c = default,
            d = default;
        for (int j = 0; j < row.Length; j++)
        {
            Lanes factor = Vector512.Create(row[j]);
            ReadOnlySpan<Lanes> node = values.Slice(j * Vectors, Vectors);
            a += factor * node[0];
            b += factor * node[1];
            c += factor * node[2];
            d += factor * node[3];
        }

        return (a, b, c, d);
    }

    /// <summary>result = origin + (h/2) Σ row[j] K_j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(ReadOnlySpan<double> row, Lanes[] values, Lanes[] origin, Span<Lanes> result)
    {
        (Lanes a, Lanes b, Lanes c, Lanes d) = Sum(row, values);
        Lanes[] half = halfSteps;
        result[3] = origin[3] + (half[3] * d);
        result[2] = origin[2] + (half[2] * c);
        result[1] = origin[1] + (half[1] * b);
        result[0] = origin[0] + (half[0] * a);
    }

    /// <summary>Sets the times, guesses the slopes, and finds the scale on which each variable's corrections are judged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare()
    {
        for (int k = 0; k < times.Length && system.Slopes.UsesTime; k++)
        {
            times[k] =
                Vector512.Create(start)
                + (halfSteps[k % Vectors] * ((2 * StepsTaken) + 1 + tables.NodeValues[k / Vectors]));
        }

        for (int c = 0; c < state.Length; c++)
        {
            for (int i = 0; i < nodes; i++)
            {
                Span<Lanes> guess = corrections[c].AsSpan(i * Vectors, Vectors);
                (guess[0], guess[1], guess[2], guess[3]) = Sum(predictor.AsSpan(i * nodes, nodes), slopes[c]);
            }

            (slopes[c], corrections[c]) = (corrections[c], slopes[c]);
        }

        for (int v = 0; v < Vectors; v++)
        {
            // A variable near zero is judged on a share of the others' size.
            Lanes half = Vector512.Abs(halfSteps[v]),
                floor = Vector512.Create(1e-290);
            foreach (Lanes[] variable in state)
            {
                floor += Vector512.Abs(variable[v]) * 1e-4;
            }

            for (int c = 0; c < state.Length; c++)
            {
                scales[c][v] = half / (floor + Vector512.Abs(state[c][v]) + (half * Vector512.Abs(slopes[c][v])));
            }
        }
    }

    private void SolveStiffStep()
    {
        stiffUntil = StepsTaken < stiffUntil ? stiffUntil : StepsTaken + StiffStepsBeforeRetry;
        if (nodes * state.Length <= PlainNewton.MaxUnknowns)
        {
            newton ??= new PlainNewton(system, tables.IntegrationValues, nodes, stages, times);
        }

        foreach (Lanes[] variable in slopes)
        {
            Array.Clear(variable);
        }

        bool solved = Iterate(newton);
        for (int lane = 0; lane < Width && !solved; lane++)
        {
            if (!(Flat(changes)[lane] <= Noise * nodes * state.Length))
            {
                Retire(lane);
            }
        }
    }

    /// <summary>Solves K = f(u + (h/2) S K) in every live lane; false if some lane does not converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Iterate(PlainNewton? solver)
    {
        double least = double.PositiveInfinity;
        for (int round = 0, stalls = 0; round < (solver is null ? MaxSweeps : MaxNewtonSteps); round++)
        {
            double change = Improve(solver) / (Width * nodes * state.Length);
            (least, stalls) = change < least ? (change, 0) : (least, stalls + 1);
            if (change <= Converged || (stalls >= 2 && change <= Noise / Width))
            {
                return true;
            }

            if (stalls > 4 && solver is null)
            {
                break;
            }
        }

        return false;
    }

    /// <summary>Corrects the slopes once, and returns the sum of the relative changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Improve(PlainNewton? solver)
    {
        double[] integration = tables.IntegrationValues;
        for (int c = 0; c < state.Length; c++)
        {
            for (int i = 0; i < nodes; i++)
            {
                Combine(
                    integration.AsSpan(i * nodes, nodes),
                    slopes[c],
                    state[c],
                    stages[c].AsSpan(i * Vectors, Vectors)
                );
            }
        }

        slopeTape.Evaluate();
        Work += slopeTape.Cost + ((long)state.Length * times.Length * (nodes + 4)) + (solver?.Cost ?? 0);
        if (solver is not null)
        {
            ReplaceByNewtonSlopes(solver);
        }

        Lanes[][] improved = solver is null ? slopeTape.Outputs : corrections;
        Lanes total = default;
        for (int v = 0; v < Vectors; v++)
        {
            Lanes change = default;
            for (int c = 0; c < state.Length; c++)
            {
                Lanes[] old = slopes[c],
                    fresh = improved[c];
                Lanes sum = default;
                for (int k = v; k < old.Length; k += Vectors)
                {
                    sum += Vector512.Abs(fresh[k] - old[k]);
                    old[k] = fresh[k];
                }

                change += sum * scales[c][v];
            }

            total += changes[v] = change & live[v];
        }

        return Vector512.Sum(total);
    }

    private void ReplaceByNewtonSlopes(PlainNewton solver)
    {
        for (int c = 0; c < state.Length; c++)
        {
            for (int k = 0; k < times.Length; k++)
            {
                corrections[c][k] = slopeTape.Outputs[c][k] - slopes[c][k];
            }
        }

        solver.Correct(corrections, halfSteps);
        for (int c = 0; c < state.Length; c++)
        {
            for (int k = 0; k < times.Length; k++)
            {
                corrections[c][k] += slopes[c][k];
            }
        }
    }
}
