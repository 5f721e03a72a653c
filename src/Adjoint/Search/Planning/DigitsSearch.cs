using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Planning;

/// <summary>Plans attempts until one proves the digits that were asked for, or more precision no longer helps.</summary>
internal sealed class DigitsSearch(Request request, IProgress<SolveProgress>? listener, CancellationToken token)
{
    private const int MaxAttempts = 10;

    // What the number of steps and a mild growth of errors use up. A second attempt would cost far more than these bits do.
    private const int SpareBits = 32;

    // Above this precision a pilot costs little beside an attempt, and so flies first.
    private const int MaxDirectBits = 320;

    private const int MaxLowDegree = 3;

    private readonly int digits = request.Options.Digits ?? SolveOptions.DefaultDigits;

    // The order of a fixed low degree with chosen steps. There each few spare bits double the steps, so a second attempt is the lesser cost.
    private int? LowOrder =>
        request.Options is { Step: null, Degree: <= MaxLowDegree and int degree }
            ? 2 * degree + (request.Options.Family == MethodFamily.Discontinuous ? 1 : 0)
            : null;

    private int FinalBits => MarchPlan.BitsFor(digits) + SpareBits;

    // At order p, the steps that gain b bits number about 2^(b/p), and their errors add up.
    private int FirstBits =>
        MarchPlan.BitsFor(digits)
        + (LowOrder is { } order ? Math.Min(SpareBits, 6 + (MarchPlan.BitsFor(digits) + 4) / order) : SpareBits);

    public Certificate Run()
    {
        using var controller = new StepController(request.System, request.Options.Family, request.Threads, token);
        MarchPlan plan = request.Options.FirstPlan ?? FirstPlan();
        Attempt? best = null;
        while (true)
        {
            Attempt attempt = Attempt.Run(request, plan, controller, listener);
            Shortfall shortfall = Shortfall.Of(attempt.March, attempt.Findings, digits);
            Stop? stop = attempt.Stop ?? (shortfall.Bits > 0 ? Stop.FewDigits(request, shortfall.Name, digits) : null);
            (MarchPlan? next, stop) = stop is null ? (null, null) : Replan(attempt, shortfall, stop);
            attempt = attempt with { Stop = stop };
            best = best?.March.Position > attempt.March.Position ? best : attempt;
            if (next is null || token.IsCancellationRequested)
            {
                return (
                    stop is not null && token.IsCancellationRequested ? best with { Stop = Stop.Cancelled } : best
                ).ToCertificate();
            }

            plan = next with
            {
                Attempt = plan.Attempt + 1,
                EarlierHorizon = attempt.March.Position,
                EarlierShortfall =
                    shortfall is { IsMeasured: true, Bits: > 0 } && attempt.March.IsComplete
                        ? shortfall.Bits
                        : double.PositiveInfinity,
            };
        }
    }

    // Each component that stayed below its floor is followed more closely next time.
    private static Magnitude[] LowerFloors(March march)
    {
        Magnitude[] floors = march.Plan.Floors.AsSpan().ToArray(),
            peaks = march.Floors.Peaks;
        for (int index = 0; index < floors.Length; index++)
        {
            bool lower =
                !peaks[index].IsZero
                && peaks[index] < floors[index]
                && (march.Plan.Attempt == 1 || march.HasHadSign[index]);
            floors[index] = lower ? peaks[index].ScaleByPowerOfTwo(-8) : floors[index];
        }

        return floors;
    }

    private MarchPlan FirstPlan()
    {
        MarchPlan plan = MarchPlan.Uniform(request, FirstBits);
        if (FinalBits <= MaxDirectBits)
        {
            return plan;
        }

        var unstarted = new March(request, plan);
        Pilot pilot = Pilot.Fly(unstarted, long.MaxValue, listener, token);
        (int extra, Staircase fall) = unstarted.Growth.Plan(FinalBits);
        return pilot.Stop is null && plan.Bits + extra <= MarchPlan.MaxBits
            ? plan with
            {
                Bits = plan.Bits + extra,
                Fall = fall,
            }
            : plan;
    }

    // The next plan; or null, with the reason to give up.
    private (MarchPlan? Next, Stop Stop) Replan(Attempt attempt, Shortfall shortfall, Stop stop)
    {
        March march = attempt.March;
        MarchPlan plan = march.Plan;
        if (stop.Kind is StopKind.Cancelled or StopKind.Limit)
        {
            return (null, stop);
        }

        bool barelyMoved =
            plan.Attempt > 2 && march.Position <= 1.01 * plan.EarlierHorizon && stop.Kind == StopKind.Tube;
        if (
            barelyMoved
            || plan.Attempt >= MaxAttempts
            || plan.Bits >= MarchPlan.MaxBits
            || IsLimitedByMethod(attempt.Findings)
        )
        {
            return (null, Pilot.Explain(march, stop, token)!);
        }

        if (stop.Kind == StopKind.Tube && LowOrder is not null && plan.Bits < FinalBits)
        {
            return (plan with { Bits = FinalBits }, stop);
        }

        if (stop.Kind == StopKind.Tube)
        {
            double unexplained = plan.Bits - march.Growth.Rise;
            Pilot pilot = march.Growth.TryExtrapolate()
                ? new(1, null)
                : Pilot.Fly(march, long.MaxValue, listener, token);
            if (pilot.Stop is { Kind: StopKind.Limit or StopKind.Cancelled })
            {
                return (null, pilot.Stop);
            }

            if (!pilot.IsBlockedJustAfter(march))
            {
                return
                    PlanToGoFurther(march, pilot.Position / Math.Max(march.Position, 1e-9), unexplained) is { } further
                    ? (further, stop)
                    : (null, Stop.TooSensitive());
            }

            stop = pilot.Stop!;
        }

        bool stalled = plan.Attempt > 2 && shortfall.IsMeasured && shortfall.Bits > plan.EarlierShortfall - 2;
        return (shortfall.Bits > 0 && !stalled ? PlanForMoreDigits(march, shortfall) : null, stop);
    }

    // The way is so many times as long as the part that was proved, on which so many bits were lost beyond the true growth.
    private MarchPlan? PlanToGoFurther(March march, double stretch, double unexplained)
    {
        MarchPlan plan = march.Plan;
        (int extra, Staircase fall) = march.Growth.Plan(FinalBits);
        if (FinalBits + extra > MarchPlan.MaxBits)
        {
            return null;
        }

        // Such bits are mostly the tube's wrapping, which grows like a power of the time.
        double wrapping = Math.Max(0, unexplained - SpareBits) * (1 + 0.4 * Math.Min(Math.Log2(stretch), 6));
        double least =
            plan.Bits
            + 32
            + (
                plan.Attempt == 1 || (LowOrder is not null && plan.Bits == FinalBits)
                    ? 0
                    : Math.Clamp(stretch - 1, 0, 1) * plan.Bits
            );
        double bits = Math.Max(FinalBits + extra + (plan.Fall is null ? wrapping : 0), least);
        return plan with { Bits = (int)Math.Min(bits, MarchPlan.MaxBits), Fall = fall };
    }

    private MarchPlan PlanForMoreDigits(March march, Shortfall shortfall)
    {
        MarchPlan plan = march.Plan;
        double more = LowOrder is { } order
            ? (shortfall.Bits + plan.Attempt) * (order + 1) / order + 1
            : shortfall.Bits + 12 * plan.Attempt;
        int bits = (int)Math.Min(plan.Bits + more, MarchPlan.MaxBits);
        if (plan.Fall is null && march.IsComplete && march.Growth.Plan(FinalBits) is { Extra: > 2 * SpareBits } growth)
        {
            return plan with
            {
                Bits = Math.Min(Math.Max(bits, FinalBits + growth.Extra), MarchPlan.MaxBits),
                Fall = growth.Fall,
                Floors = LowerFloors(march),
            };
        }

        return plan with
        {
            Bits = bits,
            Floors = LowerFloors(march),
        };
    }

    // With both degree and step fixed, no precision lowers the discretisation error.
    private bool IsLimitedByMethod(Findings findings) =>
        request.Options is { Step: not null, Degree: not null }
        && findings.Budget.Any(budget => budget.Discretisation > budget.Roundoff + budget.Data);
}
