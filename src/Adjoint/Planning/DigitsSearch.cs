using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Plans attempts until one proves the digits that were asked for, or more precision no longer helps.</summary>
internal sealed class DigitsSearch(Request request, IProgress<SolveProgress>? listener, CancellationToken token)
{
    private const int MaxAttempts = 10;

    // What the number of steps and a mild growth of errors use up. A second attempt would cost far more than these bits do.
    private const int SpareBits = 36;

    // Above this precision a pilot costs little beside an attempt, and so flies first.
    private const int MaxDirectBits = 320;

    private readonly int digits = request.Options.Digits ?? SolveOptions.DefaultDigits;

    private int FinalBits => MarchPlan.BitsFor(digits) + SpareBits;

    public Certificate Run()
    {
        using var stepper = new Stepper(request.System, request.Options.Family, request.Threads, token);
        MarchPlan plan = request.Options.FirstPlan ?? FirstPlan();
        Attempt? best = null;
        while (true)
        {
            Attempt attempt = Attempt.Run(request, plan, stepper, listener);
            Shortfall shortfall = Shortfall.Of(attempt.March, attempt.Findings, digits);
            Stop? stop = attempt.Stop ?? (shortfall.Bits > 0 ? Stop.FewDigits(request, shortfall.Name, digits) : null);
            MarchPlan? next = stop is null ? null : Replan(attempt, shortfall, ref stop);
            attempt = attempt with { Stop = stop };
            best = best?.March.Position > attempt.March.Position ? best : attempt;
            if (next is null || token.IsCancellationRequested)
            {
                return (stop is not null && token.IsCancellationRequested ? best with { Stop = Stop.Cancelled } : best).ToCertificate();
            }

            plan = next with
            {
                Attempt = plan.Attempt + 1,
                EarlierHorizon = attempt.March.Position,
                EarlierShortfall = shortfall is { IsMeasured: true, Bits: > 0 } && attempt.March.IsComplete ? shortfall.Bits : double.PositiveInfinity,
            };
        }
    }

    // Each component that stayed below its floor is followed more closely next time.
    private static Magnitude[] LowerFloors(March march)
    {
        Magnitude[] floors = march.Plan.Floors.AsSpan().ToArray(), peaks = march.Floors.Peaks;
        for (int index = 0; index < floors.Length; index++)
        {
            bool lower = !peaks[index].IsZero && peaks[index] < floors[index] && (march.Plan.Attempt == 1 || march.HasHadSign[index]);
            floors[index] = lower ? peaks[index].ScaleByPowerOfTwo(-8) : floors[index];
        }

        return floors;
    }

    private MarchPlan FirstPlan()
    {
        MarchPlan plan = MarchPlan.Uniform(request, FinalBits);
        if (FinalBits <= MaxDirectBits)
        {
            return plan;
        }

        var unstarted = new March(request, plan);
        Pilot pilot = Pilot.Fly(unstarted, long.MaxValue, listener, token);
        (int extra, Staircase fall) = unstarted.Growth.Plan(FinalBits);
        return pilot.Stop is null && plan.Bits + extra <= MarchPlan.MaxBits ? plan with { Bits = plan.Bits + extra, Fall = fall } : plan;
    }

    // The next plan; or null, with the reason to give up in stop.
    private MarchPlan? Replan(Attempt attempt, Shortfall shortfall, ref Stop? stop)
    {
        March march = attempt.March;
        MarchPlan plan = march.Plan;
        if (stop!.Kind is StopKind.Cancelled or StopKind.Limit)
        {
            return null;
        }

        bool mayRetry = plan.Attempt < MaxAttempts && plan.Bits < MarchPlan.MaxBits && !IsLimitedByMethod(attempt.Findings);
        if (stop.Kind == StopKind.Tube)
        {
            if (!mayRetry || march.Position <= 1.01 * plan.EarlierHorizon && plan.Attempt > 2)
            {
                stop = Pilot.Explain(march, stop, token);
                return null;
            }

            Pilot pilot = Pilot.Fly(march, long.MaxValue, listener, token);
            if (!pilot.IsBlockedJustAfter(march) && pilot.Stop?.Kind is not (StopKind.Limit or StopKind.Cancelled))
            {
                return PlanToGoFurther(march, pilot, ref stop);
            }

            stop = pilot.Stop;
            mayRetry = stop!.Kind == StopKind.Step;
        }

        bool stalled = shortfall.IsMeasured && shortfall.Bits > plan.EarlierShortfall - 2 && plan.Attempt > 2;
        return mayRetry && shortfall.Bits > 0 && !stalled ? PlanForMoreDigits(march, shortfall) : null;
    }

    private MarchPlan? PlanToGoFurther(March march, Pilot pilot, ref Stop? stop)
    {
        MarchPlan plan = march.Plan;
        (int extra, Staircase fall) = march.Growth.Plan(FinalBits);
        if (FinalBits + extra > MarchPlan.MaxBits)
        {
            stop = Stop.TooSensitive();
            return null;
        }

        // The growth may not explain the failure. Then the precision rises with the share of the way that was left.
        double left = Math.Clamp(pilot.Position / Math.Max(march.Position, 1e-9) - 1, 0, 1);
        double least = plan.Bits + 32 + (plan.Attempt == 1 ? 0 : left * plan.Bits);
        return plan with { Bits = (int)Math.Min(Math.Max(FinalBits + extra, least), MarchPlan.MaxBits), Fall = fall };
    }

    private MarchPlan PlanForMoreDigits(March march, Shortfall shortfall)
    {
        MarchPlan plan = march.Plan;
        int bits = (int)Math.Min(plan.Bits + shortfall.Bits + 12 * plan.Attempt, MarchPlan.MaxBits);
        if (plan.Fall is null && march.IsComplete && march.Growth.Plan(FinalBits) is { Extra: > 2 * SpareBits } growth)
        {
            return plan with { Bits = Math.Min(Math.Max(bits, FinalBits + growth.Extra), MarchPlan.MaxBits), Fall = growth.Fall, Floors = LowerFloors(march) };
        }

        return plan with { Bits = bits, Floors = LowerFloors(march) };
    }

    // With both degree and step fixed, no precision lowers the discretisation error.
    private bool IsLimitedByMethod(Findings findings) =>
        request.Options is { Step: not null, Degree: not null }
        && Array.Exists(findings.Budget, budget => budget.Discretisation > budget.Roundoff + budget.Data);
}
