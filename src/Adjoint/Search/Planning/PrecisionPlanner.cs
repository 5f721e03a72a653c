using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Planning;

/// <summary>Chooses the bits of each attempt at the digits that were asked for.</summary>
internal sealed class PrecisionPlanner(Request request)
{
    /// <summary>What the number of steps and a mild growth of errors use up. A second attempt would cost far more.</summary>
    public const int SpareBits = 32;

    // Up to this fixed degree each few spare bits double the steps, so a second attempt is the lesser cost.
    private const int MaxLowDegree = 3;

    // What a low degree keeps for its tolerance and a little growth, besides the bits for its number of steps.
    private const int LowOrderSpareBits = 6;

    // An attempt whose tube failed is followed by one with at least so many more bits, so that it is worth its cost.
    private const int LeastBitsToGoFurther = 32;

    // Wrapping grows like a power of the time: by about this share of its bits with each doubling, up to a limit.
    private const double WrappingPerDoubling = 0.4;
    private const int MaxDoublings = 6;

    // Keeps the ratio of the way to the proved part finite where no step was proved.
    private const double LeastPosition = 1e-9;

    // The margin on a shortfall grows with each attempt that has missed.
    private const int MarginBitsPerAttempt = 12;

    // A precision that falls needs tables for each stair, which pays only where the run loses more bits than this.
    private const int LeastFallingBits = 2 * SpareBits;

    public int Digits { get; } = request.Options.Digits ?? SolveOptions.DefaultDigits;

    /// <summary>The bits to keep at the end of the run.</summary>
    public int FinalBits => DigitBits + SpareBits;

    /// <summary>The bits of the first attempt.</summary>
    public int FirstBits => LowOrder is { } order ? DigitBits + SpareBitsAt(order) : FinalBits;

    private int DigitBits => MarchPlan.BitsFor(Digits);

    // The order of a fixed low degree with chosen steps.
    private int? LowOrder =>
        request.Options is { Step: null, Degree: <= MaxLowDegree and int degree }
            ? new Method(request.Options.Family, degree).Order
            : null;

    /// <summary>Whether a plan saved on the spare bits for the sake of a low degree.</summary>
    public bool HasSkimped(MarchPlan plan) => LowOrder is not null && plan.Bits < FinalBits;

    /// <summary>A plan like this one with the bits that a growth needs; null if those are too many.</summary>
    public MarchPlan? ForGrowth(MarchPlan plan, GrowthCurve growth)
    {
        (int extra, Staircase fall) = growth.Plan(FinalBits);
        return plan.Bits + extra > MarchPlan.MaxBits ? null : plan with { Bits = plan.Bits + extra, Fall = fall };
    }

    /// <summary>The plan after a tube has failed; null if it would need too many bits.</summary>
    /// <param name="march">The attempt, with its growth curve extended to the target.</param>
    /// <param name="target">The share of the run that can be reached.</param>
    /// <param name="unexplainedBits">
    /// The bits that it lost beyond the true growth, mostly to the tube's wrapping.
    /// </param>
    public MarchPlan? ToGoFurther(March march, double target, double unexplainedBits)
    {
        MarchPlan plan = march.Plan;
        (int extra, Staircase fall) = march.Growth.Plan(FinalBits);
        if (FinalBits + extra > MarchPlan.MaxBits)
        {
            return null;
        }

        double stretch = target / Math.Max(march.Position, LeastPosition);
        double wrapping = plan.Fall is null ? WrappingBits(unexplainedBits, stretch) : 0;
        double bits = Math.Max(FinalBits + extra + wrapping, LeastBitsAfter(plan, stretch));
        // No pilot has looked ahead of a switched march, so its precision may not fall.
        return plan with { Bits = Capped(bits), Fall = request.Problem.IsSwitched ? null : fall };
    }

    /// <summary>The plan after an attempt that fell short of the digits.</summary>
    public MarchPlan ForMoreDigits(March march, Shortfall shortfall)
    {
        MarchPlan plan = march.Plan;
        int bits = Capped(plan.Bits + BitsToGain(shortfall.Bits, plan.Attempt));
        MarchPlan next = plan with { Bits = bits, Floors = LowerFloors(march) };
        if (plan.Fall is not null || !march.IsComplete)
        {
            return next;
        }

        (int extra, Staircase fall) = march.Growth.Plan(FinalBits);
        return extra > LeastFallingBits
            ? next with
            {
                Bits = Capped(Math.Max(bits, FinalBits + extra)),
                Fall = fall,
            }
            : next;
    }

    private static int Capped(double bits) => (int)Math.Min(bits, MarchPlan.MaxBits);

    private static double WrappingBits(double unexplainedBits, double stretch)
    {
        double doublings = Math.Min(Math.Log2(stretch), MaxDoublings);
        return Math.Max(0, unexplainedBits - SpareBits) * (1 + WrappingPerDoubling * doublings);
    }

    // Each component that stayed below its floor is followed more closely next time.
    private static Magnitude[] LowerFloors(March march)
    {
        Magnitude[] floors = [.. march.Plan.Floors];
        for (int index = 0; index < floors.Length; index++)
        {
            Magnitude peak = march.Floors.Peaks[index];
            bool mayBeReal = march.Plan.Attempt == 1 || march.HasHadSign[index];
            if (mayBeReal && !peak.IsZero && peak < floors[index])
            {
                floors[index] = ToleranceFloors.Below(peak);
            }
        }

        return floors;
    }

    // At order p, the steps that gain b bits number about 2^(b/p), and their errors add up.
    private int SpareBitsAt(int order) =>
        Math.Min(SpareBits, LowOrderSpareBits + (DigitBits + Shortfall.PrintingBits) / order);

    // Once a planned attempt has failed too, the pilot is doubted, and the bits grow with the way, up to twofold.
    private double LeastBitsAfter(MarchPlan plan, double stretch)
    {
        bool wasUnplanned = plan.Attempt == 1 || (LowOrder is not null && plan.Bits == FinalBits);
        double growth = wasUnplanned ? 0 : Math.Clamp(stretch - 1, 0, 1);
        return plan.Bits + LeastBitsToGoFurther + growth * plan.Bits;
    }

    // At a low order p, one in p + 1 of the new bits goes to the further steps, and the margin is a bit an attempt.
    private double BitsToGain(double missing, int attempt) =>
        LowOrder is { } order
            ? (missing + attempt) * (order + 1) / order + 1
            : missing + MarginBitsPerAttempt * attempt;
}
