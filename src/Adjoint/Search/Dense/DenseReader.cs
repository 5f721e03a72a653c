using Certode.Adjoint.Proof.Dense;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Dense;

/// <summary>
/// Encloses the solution at times between the mesh points of a march (docs/internals/dense-and-signed.md). It serves
/// one thread.
/// </summary>
internal sealed class DenseReader(Request request, CancellationToken token) : IDisposable
{
    // A refined piece costs about as much as so many partial steps.
    private const int TimesPerPiece = 3;

    // So many times are summed at once, which fills the vector registers several times over.
    private const int Lanes = 64;

    // The balls keep so many bits more than the step, so that their rounding does not show.
    private const int GuardBits = 16;

    private readonly StepController controller = new(
        request.System,
        MethodFamily.ContinuousGauss,
        request.Threads,
        token
    );
    private readonly Dictionary<CompiledSystem, StepRefiner> refiners = [];
    private readonly LegendreSum sum = new(Lanes);
    private double[] hints = [];

    public void Dispose()
    {
        controller.Dispose();
        foreach (StepRefiner refiner in refiners.Values)
        {
            refiner.Dispose();
        }
    }

    /// <summary>
    /// The state at each time, uncertain parameters included. The times lie within the mesh, in the order of the run.
    /// </summary>
    public IEnumerable<Mark> Read(Mesh mesh, Rational[] times)
    {
        int next = 0;
        for (; next < times.Length && times[next] == mesh.Start.Time; next++)
        {
            yield return mesh.Start;
        }

        while (next < times.Length)
        {
            token.ThrowIfCancellationRequested();
            MeshStep step = mesh.StepAt(times[next]);
            int end = Skip(times, next, time => mesh.Precedes(time, step.End.Time));
            foreach (Mark state in Inside(mesh, step, times[next..end]))
            {
                yield return state;
            }

            for (next = end; next < times.Length && times[next] == step.End.Time; next++)
            {
                yield return step.End;
            }
        }
    }

    // The index of the first time from start on that fails the test.
    private static int Skip(Rational[] times, int start, Predicate<Rational> test)
    {
        int found = Array.FindIndex(times, start, time => !test(time));
        return found < 0 ? times.Length : found;
    }

    // The error that partial steps may make: below the bounds at both mesh points, and the step's own rounding.
    private static Magnitude[] AllowedErrors(MeshStep step)
    {
        Magnitude[] allowed = Radii.Min(step.Start.Bounds(), step.End.Bounds());
        for (int c = 0; c < allowed.Length; c++)
        {
            Magnitude atMeshPoints = allowed[c].IsZero ? step.End.Balls[c].Radius : allowed[c];
            allowed[c] = Magnitude.Min(atMeshPoints, step.LastBit(c));
        }

        return allowed;
    }

    private Mark[] Inside(Mesh mesh, MeshStep step, Rational[] times)
    {
        var states = new Mark?[times.Length];
        if (step.Stretch.System is not null && !TryByRefinedPieces(mesh, step, times, states))
        {
            ByPartialSteps(step, times, states);
        }

        // The hull always holds, and can be the narrower where the tube is about to fail.
        return [.. times.Select(step.Stretch.At).Zip(states, (hull, state) => state?.Narrowed(hull) ?? hull)];
    }

    private bool TryByRefinedPieces(Mesh mesh, MeshStep step, Rational[] times, Mark?[] states)
    {
        int bits = step.Recipe.Bits + GuardBits;
        int next = 0;
        CompiledSystem system = step.Stretch.System!;
        StepRefiner refiner = refiners[system] = refiners.GetValueOrDefault(system) ?? new(system);
        foreach (DensePiece piece in refiner.Refine(step, times.Length / TimesPerPiece, token) ?? [])
        {
            int end = Skip(times, next, time => !mesh.Precedes(piece.Span.End, time));
            while (next < end)
            {
                int count = Math.Min(Lanes, end - next);
                piece.Enclose(times.AsSpan(next, count), sum, bits, states.AsSpan(next, count));
                next += count;
            }
        }

        return next == times.Length;
    }

    private void ByPartialSteps(MeshStep step, Rational[] times, Mark?[] states)
    {
        var excursion = new Excursion(new ProvedPath(step.Start, step.Stretch, QrFrames.Guide), hints);
        Rational length = Rational.Abs(step.End.Time - step.Start.Time);
        StepGoal goal = Excursion.Goal(step.Recipe.Bits, AllowedErrors(step), length) with { MaxLength = length };
        for (int index = 0; index < times.Length; index++)
        {
            if (excursion.AdvanceTo(times[index], goal, controller.For(step.Stretch.System!)) is not { } mark)
            {
                return;
            }

            states[index] = mark;
            hints = excursion.Hints;
        }
    }
}
