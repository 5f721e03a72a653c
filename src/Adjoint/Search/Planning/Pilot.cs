using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// A cheap run with no tube, onward from where a march stands. It proves nothing about the solution, and after a while follows
/// only a trajectory like it; but it shows how fast errors grow, and whether a singularity lies ahead.
/// </summary>
/// <param name="Position">The share of the run at which it ended.</param>
/// <param name="Stop">Why it ended early, if something was in its way.</param>
internal sealed record Pilot(double Position, Stop? Stop)
{
    private const int Bits = 40;

    /// <summary>Whether it was stopped so soon after a march that no precision would take the march noticeably further.</summary>
    public bool IsBlockedJustAfter(March march) =>
        Stop?.Kind == StopKind.Step && Position - march.Position <= 1e-4 * march.Position;

    /// <summary>Flies for at most so many steps, and extends the march's growth curve.</summary>
    public static Pilot Fly(March march, long maxSteps, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        Request request = march.Request;
        using var controller = new StepController(request.System, MethodFamily.ContinuousGauss, 1, token);
        var progress = new ProgressMeter(listener, "Estimating the growth of errors");
        var sizes = new ToleranceFloors(march.Plan.Floors);
        march.Floors.Peaks.CopyTo(sizes.Peaks, 0);
        MarchState state = MarchState.Begin(march.State.Time, march.State.State);
        var pace = new Pace();
        var errors = new Magnitude[sizes.Peaks.Length];
        double position = march.Position;
        for (long steps = 0; steps < maxSteps && state.Time != request.To; steps++)
        {
            for (int index = 0; index < errors.Length; index++)
            {
                errors[index] = sizes.Peaks[index].ScaleByPowerOfTwo(-Bits);
            }

            var goal = new StepGoal(Bits, sizes.For(Bits, errors), request.MinLength(position));
            if (
                !controller.TryAdvance(
                    state,
                    request.To,
                    goal,
                    out ProvedStep? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                return new(position, token.IsCancellationRequested ? Stop.Cancelled : march.Diagnose(state, reason));
            }

            (state, position) = (next, request.Position(next.Time));
            sizes.Add(step);
            march.Growth.Add(step, position, sizes);
            pace.Add(position);
            progress.Report(state.Time, position);
            if (pace.Hopeless is not null || march.Growth.Rise > MarchPlan.MaxBits)
            {
                return new(
                    position,
                    pace.Hopeless is { } remaining ? Stop.TooManySteps(request, remaining) : Stop.TooSensitive()
                );
            }
        }

        return new(position, null);
    }

    /// <summary>The stop of a march, or the singularity just ahead that is its true cause.</summary>
    public static Stop? Explain(March march, Stop? stop, CancellationToken token) =>
        stop?.Kind == StopKind.Tube && Fly(march, 600, null, token) is { } pilot && pilot.IsBlockedJustAfter(march)
            ? pilot.Stop
            : stop;
}
