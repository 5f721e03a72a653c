using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// Makes attempts until one proves the digits that were asked for, or more precision no longer helps.
/// </summary>
internal sealed class DigitsSearch(Request request, IProgress<SolveProgress>? listener, CancellationToken token)
{
    private const int MaxAttempts = 10;

    // Above this precision a pilot costs little beside an attempt, and so flies first.
    private const int MaxDirectBits = 320;

    // The first attempts work from guesses, so only later ones are given up for a lack of progress.
    private const int GuessedAttempts = 2;

    // An attempt makes progress if it multiplies the horizon by more than this, or gains so many bits.
    private const double LeastHorizonGain = 1.01;
    private const int LeastBitsGained = 2;

    private readonly PrecisionPlanner planner = new(request);

    public Certificate Run()
    {
        using var controller = new StepController(request.System, request.Options.Family, request.Threads, token);
        MarchPlan plan = request.Options.FirstPlan ?? FirstPlan();
        Attempt? best = null;
        while (true)
        {
            Lookout? lookout = LookoutFor(plan);
            Attempt attempt = Attempt.Run(request, plan, controller, listener, lookout);
            Shortfall shortfall = Shortfall.Of(attempt.March, attempt.Findings, planner.Digits);
            (MarchPlan? next, Stop? stop) = lookout?.Better is { } better
                ? (better, attempt.Stop)
                : Judge(attempt, shortfall);
            best = best?.March.Position > attempt.March.Position ? best : attempt with { Stop = stop };
            if (stop is not null && token.IsCancellationRequested)
            {
                return (best with { Stop = Stop.Cancelled }).ToCertificate();
            }

            if (next is null)
            {
                return best.ToCertificate();
            }

            plan = Following(attempt.March, shortfall, next);
        }
    }

    // The next plan, with what it must remember of this attempt.
    private static MarchPlan Following(March march, Shortfall shortfall, MarchPlan next)
    {
        bool isKnown = shortfall is { IsMeasured: true, Bits: > 0 } && march.IsComplete;
        return next with
        {
            Attempt = march.Plan.Attempt + 1,
            EarlierHorizon = march.Position,
            EarlierShortfall = isKnown ? shortfall.Bits : double.PositiveInfinity,
        };
    }

    private static bool HasBarelyMoved(March march) =>
        march.Plan.Attempt > GuessedAttempts && march.Position <= LeastHorizonGain * march.Plan.EarlierHorizon;

    private static bool HasBarelyGained(MarchPlan plan, Shortfall shortfall) =>
        plan.Attempt > GuessedAttempts
        && shortfall.IsMeasured
        && shortfall.Bits > plan.EarlierShortfall - LeastBitsGained;

    private MarchPlan FirstPlan()
    {
        MarchPlan plan = MarchPlan.Uniform(request, planner.FirstBits);
        if (planner.FinalBits <= MaxDirectBits)
        {
            return plan;
        }

        var unstarted = new March(request, plan);
        Pilot pilot = Pilot.Fly(unstarted, listener, token);
        return (pilot.Stop is null ? planner.ForGrowth(plan, unstarted.Growth) : null) ?? plan;
    }

    // Only the proof knows the modes and the events, and a fixed degree or step has a plan of its own.
    private Lookout? LookoutFor(MarchPlan plan) =>
        plan is { Attempt: 1, Fall: null } && !request.HasGuards && request.Options is { Degree: null, Step: null }
            ? new Lookout(planner, token)
            : null;

    // The next plan, if one is worth trying; and why this attempt falls short, if it does.
    private (MarchPlan? Next, Stop? Stop) Judge(Attempt attempt, Shortfall shortfall)
    {
        if (attempt.Stop is null && shortfall.Bits == 0)
        {
            return (null, null);
        }

        Stop stop = attempt.Stop ?? Stop.FewDigits(request, shortfall.Name, planner.Digits);
        if (stop.Kind is StopKind.Cancelled or StopKind.Limit)
        {
            return (null, stop);
        }

        if (IsLast(attempt, stop))
        {
            return (null, Pilot.Explain(attempt.March, stop, token));
        }

        return stop.Kind == StopKind.Tube
            ? GoFurther(attempt.March, shortfall, stop)
            : (GainDigits(attempt.March, shortfall), stop);
    }

    private bool IsLast(Attempt attempt, Stop stop) =>
        (stop.Kind == StopKind.Tube && HasBarelyMoved(attempt.March))
        || attempt.March.Plan.Attempt >= MaxAttempts
        || attempt.March.Plan.Bits >= MarchPlan.MaxBits
        || IsLimitedByMethod(attempt.Findings);

    // With both degree and step fixed, no precision lowers the discretisation error.
    private bool IsLimitedByMethod(Findings findings) =>
        request.Options is { Step: not null, Degree: not null }
        && findings.Budget.Any(budget => budget.Discretisation > budget.Roundoff + budget.Data);

    // The tube has failed, and a pilot finds out what lies ahead.
    private (MarchPlan? Next, Stop? Stop) GoFurther(March march, Shortfall shortfall, Stop stop)
    {
        if (planner.HasSkimped(march.Plan))
        {
            return (march.Plan with { Bits = planner.FinalBits }, stop);
        }

        // Taken before the pilot extends the growth curve.
        double unexplainedBits = march.Plan.Bits - march.Growth.Rise;
        Pilot pilot = march.Growth.TryExtrapolate() ? Pilot.Arrived : Pilot.Fly(march, listener, token);
        if (pilot.Stop is { Kind: StopKind.Limit or StopKind.Cancelled })
        {
            return (null, pilot.Stop);
        }

        if (pilot.IsBlockedJustAfter(march))
        {
            return (GainDigits(march, shortfall), pilot.Stop);
        }

        MarchPlan? further = planner.ToGoFurther(march, pilot.Position, unexplainedBits);
        return (further, further is null ? Stop.TooSensitive() : stop);
    }

    private MarchPlan? GainDigits(March march, Shortfall shortfall) =>
        shortfall.Bits > 0 && !HasBarelyGained(march.Plan, shortfall) ? planner.ForMoreDigits(march, shortfall) : null;
}
