using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Search.Dense;

/// <summary>
/// A short run with a tube of its own, which encloses every solution that starts within a mark's bound
/// (docs/internals/dense-and-signed.md, E1).
/// </summary>
internal sealed class Excursion(ProvedPath path, double[] hints)
{
    // It spans one step of a run at most. If that takes more steps, or shorter ones, something is in the way.
    private const int MaxSteps = 4096;
    private const int MaxHalvingsOfSpan = 40;

    // Where the tube refuses a step, it is cut to a quarter, so many times. Further cuts rarely save a tube.
    private const int HalvingsPerShortening = 2;
    private const int MaxShortenings = 3;

    // Each step's error stays so far below the one allowed, which leaves room for many steps.
    private const int BitsBelowError = 8;

    private MarchState state = new(path.Time, path.State.ToArray(), [], hints);

    /// <summary>The step control's memory, which saves a nearby excursion its first trials.</summary>
    public double[] Hints => state.Hints;

    /// <summary>
    /// The goal of steps that keep so many bits, and need not follow a component far below its
    /// <paramref name="error"/>.
    /// </summary>
    public static StepGoal Goal(int bits, Magnitude[] error, Rational length)
    {
        var floors = new Magnitude[error.Length];
        for (int index = 0; index < floors.Length; index++)
        {
            floors[index] = error[index].ScaleByPowerOfTwo(bits - BitsBelowError);
        }

        return new(bits, floors, Rational.Abs(length).ScaleByPowerOfTwo(-MaxHalvingsOfSpan));
    }

    /// <summary>Steps on to a time; null if that cannot be proved.</summary>
    /// <exception cref="OperationCanceledException">The controller was cancelled.</exception>
    public Mark? AdvanceTo(Rational time, StepGoal goal, StepController controller) =>
        TryAdvanceTo(time, goal, controller, null) ? path.Here(goal.Bits) : null;

    /// <summary>The same without the mark, but with a call after each step.</summary>
    /// <exception cref="OperationCanceledException">The controller was cancelled.</exception>
    public bool TryAdvanceTo(Rational time, StepGoal goal, StepController controller, Action? afterStep)
    {
        int shortenings = 0;
        for (int steps = 0; state.Time != time; steps++)
        {
            if (
                steps == MaxSteps
                || shortenings > MaxShortenings
                || !controller.TryAdvance(state, time, goal, out ProvedStep? step, out MarchState? next, out _)
            )
            {
                return controller.IsCancelled ? throw new OperationCanceledException() : false;
            }

            if (path.TryAdd(step))
            {
                state = next;
                afterStep?.Invoke();
            }
            else
            {
                shortenings++;
                goal = goal with
                {
                    MaxLength = Rational.Abs(step.End - step.Start).ScaleByPowerOfTwo(-HalvingsPerShortening),
                };
            }
        }

        return true;
    }
}
