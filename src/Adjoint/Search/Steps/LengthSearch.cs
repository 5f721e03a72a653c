using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// Proposes lengths and degrees for one step until a trial is good, and learns from each. Lengths in doubles are base-2 logarithms.
/// </summary>
internal sealed class LengthSearch
{
    // Enough to shrink from any length to the shortest allowed.
    private const int MostTrials = 80;

    // A first step tries Newton's method only after so many trials: its length is a guess, and mostly just too long.
    private const int TrialsBeforeNewton = 9;

    // Probing a length pays once a step has so many bits and nodes. The probe needs no more of the state than a double holds.
    private const int LeastProbedBits = 48;
    private const int LeastProbedNodes = 20;
    private const int ProbedStateBits = 53;

    // A trial may pass the limit on its growth by this factor.
    private const double GrowthSlack = 1.5;

    // Less growth than this, in bits, says nothing about how long a step could be.
    private const double LeastGrowth = 1e-3;

    // The most octaves by which the next step is longer: after a full step, and after one that was cut short.
    private const double MostRise = 2;
    private const double MostRiseAfterShort = 1;

    // A short step's bound is mostly rounding. It vouches for one more octave for so many bits of the goal.
    private const double BitsPerTrustedOctave = 8;

    // A rejected trial shortens the next by at most so many octaves, beyond those between the reach and a step.
    private const double MostFall = 4;

    // It shortens it by at least this, which doubles with each trial up to a limit, so that the search cannot creep.
    private const double FirstCaution = 0.02;
    private const int MostCautionDoublings = 6;
    private const double LeastFall = 0.01;

    // How far a trial with too much growth lowers the cap below its own length.
    private const double LeastCapFall = 0.5;
    private const double MostCapFall = 3;

    // A trial this close to the probe's length shows the probe's bias, which then moves by this share, within a limit.
    private const double SameLength = 0.05;
    private const double BiasGain = 0.3;
    private const double MostBias = 2;

    // The error is steeper in the length than its order says, so a first rejection takes only this share of the fall that it suggests.
    private const double FirstFallShare = 0.8;

    // A trial without a bound is shortened by so many octaves, and after the second by as many again each time.
    private const double FailureFall = 1.25;

    // Toward a spike the reach goes on falling: by this share of its last fall, and by so many octaves more after a rejection.
    private const double FallingTrend = 0.3;
    private const double TrendAfterRejection = 0.25;

    // After a transient the reach of stiff steps goes on rising, by this share of its last rise.
    private const double StiffTrend = 0.7;

    private readonly StepTask task;
    private readonly StepGoal goal;
    private readonly Method natural;
    private readonly double growthLimit;
    private readonly double belowReach;
    private readonly double firstBias;
    private double wanted;
    private double logLength;
    private double? probed;
    private double probeBias;

    private int trials;
    private bool isExhausted;

    public LengthSearch(StepTask task, Method natural, StepHints hints, double growthLimit)
    {
        this.task = task;
        this.natural = natural;
        this.growthLimit = growthLimit;
        goal = task.Goal;
        belowReach = Trial.OctavesBelowReach(goal.Bits, natural);
        wanted = hints.Reach - belowReach + hints.Trend;
        firstBias = hints.Bias;
        Hints = hints;
        Length = task.Remaining;
    }

    public StepHints Hints { get; private set; }

    public Rational Length { get; private set; }

    public Method Method { get; private set; }

    /// <summary>The trials that could not be solved or bounded.</summary>
    public int Failures { get; private set; }

    public StepProposal Proposal => new(Length, Method, Hints, !task.IsFirst || trials > TrialsBeforeNewton);

    public bool IsFirstTry => trials == 1;

    /// <summary>Whether a probe has set the first length.</summary>
    public bool IsProbed { get; private set; }

    /// <summary>What is known already of the hints that the present trial would leave.</summary>
    public StepHints ExpectedHints => Hints with { Reach = wanted + belowReach, Trend = 0, LastProbe = LastProbe };

    private (double, double)? LastProbe => IsProbed ? (wanted, firstBias) : null;

    private bool IsShortest => Length <= goal.MinLength;

    // Whether the error, and not the growth or a stop, is likely to set the length.
    private bool IsWorthProbing
    {
        get
        {
            Rational longest = Rational.Min(goal.MaxLength ?? task.Remaining, task.Remaining);
            bool isCostly = natural.NodeCount >= LeastProbedNodes && goal.Bits >= LeastProbedBits;
            return isCostly && !Hints.IsStiff && wanted < Math.Min(Hints.Cap, StepLength.Log2(longest)) + 1;
        }
    }

    /// <summary>Starts from the length that a probe predicts, if one is worth its cost and finds one.</summary>
    public void Probe(Func<ProbeTask, double?> probe)
    {
        if (!IsWorthProbing)
        {
            return;
        }

        (double first, probeBias) = Hints.LastProbe ?? (wanted, Hints.Bias);
        double margin = Trial.Margin(goal.Bits, natural);
        double aim = -goal.Bits - margin - probeBias * natural.Order;
        MarchState from = task.From;
        BigFloat[] state = Array.ConvertAll(from.State, value => value.Round(ProbedStateBits, out _));
        probed = probe(new(from.Time, task.Direction, state, from.Scale, natural, first, aim, margin));
        IsProbed = probed is not null;
        wanted = probed ?? wanted;
    }

    /// <summary>Sets the next <see cref="Length"/> and <see cref="Method"/>, or returns false if nothing is left to try.</summary>
    public bool TryPropose()
    {
        if (isExhausted || trials == MostTrials)
        {
            return false;
        }

        trials++;
        Length = StepLength.Fit(Math.Min(wanted, Hints.Cap), task.Remaining, goal);
        logLength = StepLength.Log2(Length);
        Method = goal.Degree is null
            ? DegreeLadder.Sufficient(natural, goal.Bits, wanted + belowReach - logLength)
            : natural;
        return true;
    }

    public bool Approves(Trial trial) =>
        trial.Accuracy.IsAccurate && (trial.Accuracy.Growth <= GrowthSlack * growthLimit || IsShortest);

    /// <summary>The hints for the step after this trial.</summary>
    public StepHints Accept(Trial trial)
    {
        double ideal = Learn(trial);
        if (logLength < wanted - 1)
        {
            double trusted = Math.Min(wanted + MostRiseAfterShort, logLength + goal.Bits / BitsPerTrustedOctave);
            ideal = Math.Max(wanted, Math.Min(ideal, trusted));
        }

        double reach = Math.Min(ideal, wanted + MostRise) + belowReach;
        return Hints.After(trial) with
        {
            Reach = reach,
            Cap = CapFrom(trial),
            Trend = TrendFrom(trial, reach),
            LastProbe = LastProbe,
        };
    }

    /// <summary>Shortens the step after a trial that erred or grew too much.</summary>
    public void Reject(Trial trial)
    {
        double ideal = Learn(trial);
        double cap = Math.Max(CapFrom(trial), logLength - MostCapFall);
        if (trial.Accuracy.IsAccurate)
        {
            cap = Math.Min(cap, logLength - LeastCapFall);
        }
        else
        {
            double shortest = logLength - MostFall - goal.Bits / natural.Order;
            double caution = FirstCaution * (1 << Math.Min(trials - 1, MostCautionDoublings));
            ideal = trials == 1 && ideal < logLength ? logLength + FirstFallShare * (ideal - logLength) : ideal;
            wanted = Math.Min(Math.Max(ideal, shortest), wanted) - caution;

            // A lower degree may give way to a higher one at the same length.
            wanted = Method == natural ? Math.Min(wanted, logLength - LeastFall) : wanted;
        }

        Hints = Hints with { Cap = cap };
        isExhausted = IsShortest && Method == natural;
    }

    /// <summary>Shortens the step, ever faster, after a trial that could not be solved or bounded.</summary>
    public void Fail()
    {
        Failures++;
        wanted = Math.Min(wanted, logLength) - FailureFall * Math.Max(1, Failures - 1);
        probed = null;
        isExhausted = IsShortest;
    }

    private double TrendFrom(Trial trial, double reach)
    {
        double change = task.IsFirst ? 0 : Math.Clamp(reach - Hints.Reach, -1, 1);
        if (trials > 1)
        {
            return FallingTrend * Math.Min(change, 0) - TrendAfterRejection;
        }

        return change < 0 ? FallingTrend * change
            : trial.Bounds.Local.IsOfFullOrder ? 0
            : StiffTrend * change;
    }

    /// <summary>Corrects the probe's bias, and returns the length that would just have met the goal.</summary>
    private double Learn(Trial trial)
    {
        double ideal = trial.Reach(logLength, goal.Bits) - belowReach;
        if (probed is { } predicted && Math.Abs(predicted - logLength) < SameLength)
        {
            double correction = (task.IsFirst ? 1 : BiasGain) * (probeBias + predicted - ideal - Hints.Bias);
            Hints = Hints with { Bias = Math.Clamp(Hints.Bias + correction, -MostBias, MostBias) };
        }

        probed = null;
        return ideal;
    }

    /// <summary>The length at which the growth, in bits, would reach its limit if it were proportional.</summary>
    private double CapFrom(Trial trial) =>
        logLength + Math.Log2(growthLimit / Math.Max(trial.Accuracy.Growth, LeastGrowth));
}
