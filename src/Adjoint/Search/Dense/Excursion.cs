using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Search.Dense;

/// <summary>A short run with a tube of its own, which encloses every solution that starts within a mark's bound (docs/internals/dense-and-signed.md, E1).</summary>
internal sealed class Excursion(ProvedPath path, double[] hints)
{
    private const int MaxSteps = 4096,
        MaxShortenings = 3;

    private MarchState state = new(path.Time, path.State.ToArray(), [], hints);

    /// <summary>The step control's memory, which saves a nearby excursion its first trials.</summary>
    public double[] Hints => state.Hints;

    /// <summary>The goal of steps that keep so many bits, and need not follow a component far below its <paramref name="error"/>.</summary>
    public static StepGoal Goal(int bits, Magnitude[] error, Rational length)
    {
        var floors = new Magnitude[error.Length];
        for (int index = 0; index < floors.Length; index++)
        {
            floors[index] = error[index].ScaleByPowerOfTwo(bits - 8);
        }

        return new(bits, floors, Rational.Abs(length).ScaleByPowerOfTwo(-40));
    }

    /// <summary>Steps on to a time; null if that cannot be proved.</summary>
    /// <exception cref="OperationCanceledException">The controller was cancelled.</exception>
    public Mark? AdvanceTo(Rational time, StepGoal goal, StepController controller)
    {
        for (int steps = 0, shortenings = 0; state.Time != time; steps++)
        {
            if (
                steps == MaxSteps
                || shortenings > MaxShortenings
                || !controller.TryAdvance(state, time, goal, out ProvedStep? step, out MarchState? next, out _)
            )
            {
                return controller.IsCancelled ? throw new OperationCanceledException() : null;
            }

            if (path.TryAdd(step))
            {
                state = next;
            }
            else
            {
                shortenings++;
                goal = goal with { MaxLength = Rational.Abs(step.End - step.Start).ScaleByPowerOfTwo(-2) };
            }
        }

        return path.Here(goal.Bits);
    }
}
