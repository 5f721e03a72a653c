using Certode.Adjoint.Search.Marching;

namespace Certode.Adjoint.Search.Planning;

/// <summary>Ends a first attempt as soon as a scout shows that chaos will outgrow its spare bits, so that little of it is wasted.</summary>
internal sealed class Lookout(PrecisionPlanner planner, CancellationToken token)
{
    // The scout is sent once a stretch has lost so many bits.
    private const int AlarmBits = 12;

    // It comes back if it has gone so many times as far without losing so many bits: that growth is not exponential.
    private const double TrialStretch = 3;
    private const int TrialBits = 2 * AlarmBits;

    /// <summary>The plan for which the attempt was given up, if it was.</summary>
    public MarchPlan? Better { get; private set; }

    /// <summary>Whether a march should be given up at the step that it has just taken. It depends on the steps alone, as resuming needs.</summary>
    public bool GivesUp(March march)
    {
        if (!march.Growth.HasJustRisenTo(AlarmBits))
        {
            return false;
        }

        GrowthCurve growth = march.Growth.Copy();
        var scout = new Scout(march, growth);
        while (!token.IsCancellationRequested && scout.TryStep())
        {
            if (scout.Position > TrialStretch * march.Position && growth.Rise < TrialBits)
            {
                return false;
            }
        }

        bool isOutgrown = scout.HasArrived && growth.FinalLoss > PrecisionPlanner.SpareBits;
        Better = isOutgrown ? planner.ForGrowth(march.Plan, growth) : null;
        return Better is not null;
    }
}
