using Certode.Adjoint.Proof.Dense;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Dense;

/// <summary>Encloses the solution at times between the mesh points of a march (docs/internals/dense-and-signed.md). It serves one thread.</summary>
internal sealed class DenseReader(Request request, CancellationToken token) : IDisposable
{
    // A refined piece costs about as much as so many partial steps.
    private const int TimesPerPiece = 3;
    private const int Lanes = 64,
        GuardBits = 16;

    private readonly StepController controller = new(
        request.System,
        MethodFamily.ContinuousGauss,
        request.Threads,
        token
    );
    private readonly StepRefiner refiner = new(request.System);
    private readonly LegendreSum sum = new(Lanes);
    private double[] hints = [];

    public void Dispose()
    {
        controller.Dispose();
        refiner.Dispose();
    }

    /// <summary>The state at each time, uncertain parameters included. The times lie within the mesh, in the order of the run.</summary>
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
            int end = EndOfRun(mesh, times, next, step.End.Time, included: false);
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

    // The index of the first time from start on that lies past the limit.
    private static int EndOfRun(Mesh mesh, Rational[] times, int start, Rational limit, bool included)
    {
        while (
            start < times.Length
            && (included ? !mesh.Precedes(limit, times[start]) : mesh.Precedes(times[start], limit))
        )
        {
            start++;
        }

        return start;
    }

    private Mark[] Inside(Mesh mesh, MeshStep step, Rational[] times)
    {
        var states = new Mark?[times.Length];
        int bits = step.Recipe.Bits + GuardBits,
            next = 0;
        foreach (DensePiece piece in refiner.Refine(step, times.Length / TimesPerPiece, token) ?? [])
        {
            for (int end = EndOfRun(mesh, times, next, piece.Span.End, included: true); next < end; )
            {
                int count = Math.Min(Lanes, end - next);
                piece.Enclose(times.AsSpan(next, count), sum, bits, states.AsSpan(next, count));
                next += count;
            }
        }

        if (next < times.Length)
        {
            ByPartialSteps(step, times, states);
        }

        // The hull always holds, and can be the narrower where the tube is about to fail.
        return [.. times.Select(step.Stretch.At).Zip(states, (hull, state) => state?.Narrowed(hull) ?? hull)];
    }

    private void ByPartialSteps(MeshStep step, Rational[] times, Mark?[] states)
    {
        var excursion = new Excursion(new ProvedPath(step.Start, QrFrames.Guide), hints);
        Magnitude[] error = Radii.Min(step.Start.Bounds(), step.End.Bounds());
        for (int c = 0; c < error.Length; c++)
        {
            error[c] = Magnitude.Min(
                error[c].IsZero ? step.End.Balls[c].Radius : error[c],
                step.Stretch.Hull[c].UpperMagnitude.ScaleByPowerOfTwo(-step.Recipe.Bits)
            );
        }

        Rational length = Rational.Abs(step.End.Time - step.Start.Time);
        StepGoal goal = Excursion.Goal(step.Recipe.Bits, error, length) with { MaxLength = length };
        for (
            int index = 0;
            index < times.Length && excursion.AdvanceTo(times[index], goal, controller) is { } mark;
            index++
        )
        {
            states[index] = mark;
            hints = excursion.Hints;
        }
    }
}
