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

    /// <summary>The most nodes whose tables have seemed worth building.</summary>
    public int AffordableNodes { get; init; }

    public static StepHints? Read(double[] values) =>
        values
            is [
                > -NoCap
                and < NoCap,
                > -NoCap
                and <= NoCap,
                >= -8
                and <= 8,
                >= LeastGuardBits
                and <= MostGuardBits,
                0
                or 1,
                ..,
            ]
            ? new StepHints(values[0], values[1], values[2], (int)values[3], values[4] == 1)
            {
                AffordableNodes = values is [_, _, _, _, _, >= 0 and <= 2000] ? (int)values[5] : 0,
            }
            : null;

    public double[] Write() => [Reach, Math.Min(Cap, NoCap), Bias, GuardBits, IsStiff ? 1 : 0, AffordableNodes];
}
