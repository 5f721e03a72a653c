using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>
/// A small search that passes each proposal through <see cref="Garbage"/>, and checks nothing itself.
/// </summary>
internal sealed class CarelessSearch(Problem problem, Problem another, Method method, Garbage garbage)
{
    public const int Bits = 60;

    private static readonly int Limbs = PackedVector.LimbsFor(Bits + 24);

    /// <summary>Offers the run one more step; false if the kernel refuses it.</summary>
    public bool TryAdvance(ProvedRun run, Rational length)
    {
        CompiledSystem system = (garbage.SwapsEquations() ? another : problem).Compile();
        Rational start = garbage.Start(run.Time);
        var span = new StepSpan(start, start + garbage.Length(length));
        BigFloat[] state = garbage.Start(run.State.ToArray());
        try
        {
            return Solve(system, state, span) is { } step && Prove(step) is { } proved && run.TryAdd(proved);
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private Step Solve(CompiledSystem system, BigFloat[] state, StepSpan span)
    {
        using var workspace = new ProductWorkspace(1);
        MethodTables tables = MethodTables.For(method, Limbs, workspace);
        var rough = new RoughSolver(system, tables);
        bool isSolved = rough.TrySolve(state, span, allowNewton: true);
        PackedVector[] terms = PackedVector.Registers(state.Length, method.NodeCount);
        for (int c = 0; c < terms.Length; c++)
        {
            double[] slopes = new double[method.NodeCount];
            for (int node = 0; node < slopes.Length && isSolved; node++)
            {
                slopes[node] = rough.Slopes[c][node] * ScaledLanes.Power(rough.Slopes.Exponents[c]);
            }

            terms[c].Set(Array.ConvertAll(garbage.Slopes(slopes), slope => Ball.FromDouble(slope)), Limbs);
        }

        var stages = new Stages(system, tables, workspace);
        stages.Begin(Array.ConvertAll(state, value => value.Round(4, out _)), span, Limbs);
        stages.Add(terms, Limbs);
        stages.MoveStart(state);
        return stages.Finish(Bits, null) is { } step ? stages.Finish(Bits, garbage.End(step.Next.ToArray())) : null;
    }

    private ProvedStep Prove(Step step)
    {
        int size = step.State.Length;
        var scratch = new FieldScratch(step.System);
        long[] scales = garbage.Scales(new long[size]);
        var field = new StepField(scratch, step, scales);
        Ellipse[] axes = [.. new[] { 0.5, 1.5, 4 }.Select(minor => new Ellipse(minor))];
        Ring[] rings = [.. axes.Select(ellipse => new Ring(ellipse, 1))];
        var growth = new StepGrowth(field, garbage.Weights([.. Enumerable.Repeat(1.0, size)]));
        if (growth.TightenBySeries(garbage.Axis(axes[1])) is { } mean && Eigenbasis.Of(size, mean) is { } basis)
        {
            growth.TightenIn(garbage.Basis(basis));
        }

        if (LocalBounds.Prove(growth, garbage.Bounds(new BoundsPlan(rings, axes))) is not { } local)
        {
            return null;
        }

        FlowPlan flow = garbage.Flow(new FlowPlan(16, 2, axes[1], axes[1]));
        var recipe = new StepRecipe(method, Bits, 0, scales);
        return garbage.GuessesDual()
            ? CompleteByGuess(local, recipe, axes[1])
            : new StepProver(scratch).Complete(local, flow, recipe, new FlowSampler(field, local.Rate));
    }

    // The guess is about constant on each piece.
    private ProvedStep CompleteByGuess(LocalBounds local, StepRecipe recipe, Ellipse ellipse)
    {
        int size = local.Range.Length;
        var check = new DualCheck(local.Field.Couplings);
        check.Begin(local);
        while (check.Distance < 2 && check.TryOpen(garbage.PieceEnd(check.Distance), ellipse))
        {
            for (int row = 0; row < size; row++)
            {
                double[] start = garbage.Slightly(check.Current.Slice(row * size, size).ToArray());
                double[] coefficients = new double[size * DualCheck.Stride];
                for (int column = 0; column < size; column++)
                {
                    coefficients[column * DualCheck.Stride] = start[column];
                }

                check.Take(coefficients, 1);
            }
        }

        var sample = new FlowSample(0, 1, new double[size * size], new double[size * size], new double[size]);
        return StepProver.Complete(local, check, recipe, [sample]);
    }
}
