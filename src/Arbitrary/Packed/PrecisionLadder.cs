using System.Numerics;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// The few precisions at which constants are kept. A request always gets the same rung, so that no result depends on
/// what was asked before.
/// </summary>
internal static class PrecisionLadder
{
    public const int Rungs = 24;

    private const int LowestLimbs = 16;

    /// <summary>The lowest rung with more than this many limbs.</summary>
    public static int RungFor(int limbs) => 32 - BitOperations.LeadingZeroCount((uint)(limbs / LowestLimbs));

    public static int Limbs(int rung) => LowestLimbs << rung;
}
