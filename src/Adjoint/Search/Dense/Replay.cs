using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Dense;

/// <summary>
/// Takes the steps of a finished march again, for an observer that would have cost every run time or memory.
/// </summary>
internal static class Replay
{
    // A replay is never plotted, so its trace keeps only the ends.
    private const int TracePoints = 2;

    /// <summary>A march that has not begun, and will take the same steps as this one.</summary>
    public static March Of(March original) => new(original.Request, original.Plan, original.Proved.Origin, TracePoints);

    /// <summary>Steps on until the march has reached a time that the original reached.</summary>
    /// <exception cref="OperationCanceledException">The controller was cancelled.</exception>
    public static void Until(March march, Rational time, StepController controller, ProgressMeter? progress)
    {
        int direction = (march.Request.To - march.Request.From).Sign;
        while (direction != 0 && (time - march.State.Time).Sign == direction)
        {
            if (march.Step(controller) is { } stop)
            {
                throw stop.Kind == StopKind.Cancelled
                    ? new OperationCanceledException()
                    : new InvalidOperationException("A run could not be repeated. " + stop.Reason);
            }

            progress?.Report(march.State.Time, march.Position);
        }
    }
}
