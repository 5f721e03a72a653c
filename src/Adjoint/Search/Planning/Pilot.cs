using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// A cheap run with no tube, onward from where a march stands. It proves nothing about the solution, and after a while
/// follows only a trajectory like it; but it shows how fast errors grow, and whether a singularity lies ahead.
/// </summary>
/// <param name="Position">The share of the run at which it ended.</param>
/// <param name="Stop">Why it ended early, if something was in its way.</param>
internal sealed record Pilot(double Position, Stop? Stop)
{
    // Enough to measure a growth rate, and few enough for a low degree and short registers.
    private const int Bits = 40;

    // A singularity within this share of the way so far leaves nothing worth another attempt.
    private const double NegligibleShare = 1e-4;

    // Enough for steps that shrink toward a singularity to reach their least length, and little beside a run.
    private const int StepsToExplain = 600;

    /// <summary>Stands for a pilot that would reach the end.</summary>
    public static Pilot Arrived { get; } = new(1, null);

    /// <summary>
    /// Whether it was stopped so soon after a march that no precision would take the march noticeably further.
    /// </summary>
    public bool IsBlockedJustAfter(March march) =>
        Stop?.Kind == StopKind.Step && Position - march.Position <= NegligibleShare * march.Position;

    /// <summary>Flies to the end if it can, at first as a scout, and extends the march's growth curve.</summary>
    public static Pilot Fly(March march, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        if (march.Request.Problem.IsSwitched)
        {
            // Only the proof knows the modes.
            return Arrived;
        }

        var progress = new ProgressMeter(listener, "Estimating the growth of errors");
        var scout = new Scout(march, march.Growth);
        while (!token.IsCancellationRequested && scout.TryStep())
        {
            progress.Report(scout.State.Time, scout.Position);
        }

        return FlyOn(march, scout, long.MaxValue, progress, token);
    }

    /// <summary>Flies only far enough to find a singularity just ahead.</summary>
    public static Pilot LookJustAhead(March march, CancellationToken token) =>
        march.Request.Problem.IsSwitched
            ? Arrived
            : FlyOn(march, new Scout(march, march.Growth), StepsToExplain, null, token);

    /// <summary>The stop of a march, or the singularity just ahead that is its true cause.</summary>
    public static Stop? Explain(March march, Stop? stop, CancellationToken token)
    {
        if (stop?.Kind != StopKind.Tube)
        {
            return stop;
        }

        Pilot pilot = LookJustAhead(march, token);
        return pilot.IsBlockedJustAfter(march) ? pilot.Stop : stop;
    }

    private static Pilot FlyOn(
        March march,
        Scout scout,
        long maxSteps,
        ProgressMeter? progress,
        CancellationToken token
    )
    {
        Request request = march.Request;
        using var controller = new StepController(request.System, MethodFamily.ContinuousGauss, 1, token);
        ToleranceFloors sizes = scout.Sizes;
        MarchState state = scout.State;
        var pace = new Pace();
        double position = scout.Position;
        for (long steps = 0; steps < maxSteps && state.Time != request.To; steps++)
        {
            var goal = new StepGoal(Bits, FloorsOf(sizes), request.MinLength(position));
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

            state = next;
            position = request.Position(next.Time);
            sizes.Add(step);
            march.Growth.Add(step, position, sizes);
            pace.Add(position);
            progress?.Report(state.Time, position);
            if (LimitReached(march, pace) is { } limit)
            {
                return new(position, limit);
            }
        }

        return new(position, null);
    }

    // With no tube to bound it, each error is taken to be the last bit of its component's largest size.
    private static Magnitude[] FloorsOf(ToleranceFloors sizes) =>
        sizes.For(Bits, Array.ConvertAll(sizes.Peaks, peak => peak.ScaleByPowerOfTwo(-Bits)));

    private static Stop? LimitReached(March march, Pace pace)
    {
        if (pace.Hopeless is { } remaining)
        {
            return Stop.TooManySteps(march.Request, remaining);
        }

        return march.Growth.Rise > MarchPlan.MaxBits ? Stop.TooSensitive() : null;
    }
}
