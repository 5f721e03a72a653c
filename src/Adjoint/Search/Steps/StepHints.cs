namespace Certode.Adjoint.Search.Steps;

/// <summary>The step control's memory. Lengths are base-2 logarithms.</summary>
/// <param name="Reach">R, such that a step of length h errs by about (h/R)^order.</param>
/// <param name="Cap">The longest step whose growth bound G stays moderate.</param>
/// <param name="Bias">By how much the probe overrates a step's length.</param>
/// <param name="GuardBits">The working bits beyond those kept.</param>
/// <param name="IsStiff">Whether the last step was stiff.</param>
internal readonly record struct StepHints(double Reach, double Cap, double Bias, int GuardBits, bool IsStiff)
{
    public const int LeastGuardBits = 16;
    public const int MostGuardBits = 1 << 15;
    public const double NoCap = 1e6;

    private const double MostStoredBias = 8;
    private const double MostStoredNodes = 2000;

    // Guard bits are given back, one a step, while the residual lies this far below the tolerance.
    private const int AmpleGuardBits = 30;

    // The rounding of a stiff step's start, once magnified, stays so far below the tolerance that it does not pass for discretisation.
    private const int StiffSpareBits = 14;

    /// <summary>The most nodes whose tables have seemed worth building.</summary>
    public int AffordableNodes { get; init; }

    /// <summary>The octaves by which the next step is expected to differ from what the last one's error suggests.</summary>
    public double Trend { get; init; }

    /// <summary>
    /// If the last step was probed: the length that it aimed at, and the bias that it began with. The next probe starts from these
    /// and not from what that step then showed, so that it need not wait for its bounds.
    /// </summary>
    public (double LogLength, double Bias)? LastProbe { get; init; }

    /// <summary>The hints that <see cref="Write"/> gave, or null if there are none or they are out of range.</summary>
    public static StepHints? Read(double[] values)
    {
        if (values is not [double reach, double cap, double bias, double guardBits, double stiff, ..])
        {
            return null;
        }

        bool areLengthsValid =
            Math.Abs(reach) < NoCap && cap is > -NoCap and <= NoCap && Math.Abs(bias) <= MostStoredBias;
        if (!(areLengthsValid && guardBits is >= LeastGuardBits and <= MostGuardBits && stiff is 0 or 1))
        {
            return null;
        }

        int nodes = values is [_, _, _, _, _, >= 0 and <= MostStoredNodes, ..] ? (int)values[5] : 0;
        return new StepHints(reach, cap, bias, (int)guardBits, stiff == 1)
        {
            AffordableNodes = nodes,
            Trend = values is [_, _, _, _, _, _, >= -MostStoredBias and <= MostStoredBias, ..] ? values[6] : 0,
            LastProbe = values
                is [_, _, _, _, _, _, _, > -NoCap and < NoCap, >= -MostStoredBias and <= MostStoredBias, ..]
                ? (values[7], values[8])
                : null,
        };
    }

    /// <summary>What an accepted trial says about guard bits and stiffness.</summary>
    public StepHints After(Trial trial)
    {
        int unused = trial.Accuracy.Unsolved < -AmpleGuardBits ? 1 : 0;
        double needed = Math.Max(trial.GuardBits - unused, trial.Accuracy.Magnification + StiffSpareBits);
        return this with
        {
            GuardBits = (int)Math.Clamp(needed, LeastGuardBits, MostGuardBits),
            IsStiff = trial.IsStiff,
            LastProbe = null,
        };
    }

    public double[] Write()
    {
        double[] values = [Reach, Math.Min(Cap, NoCap), Bias, GuardBits, IsStiff ? 1 : 0, AffordableNodes, Trend];
        return LastProbe is { } probe ? [.. values, probe.LogLength, probe.Bias] : values;
    }
}
