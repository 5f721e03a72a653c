using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The four stability factors of one dual solution z, in the Euclidean norm. They are estimates, not bounds.</summary>
/// <param name="Data">S_D = ‖z(0)‖.</param>
/// <param name="Discretisation">S_G = ∫‖z′‖, as for cG(1).</param>
/// <param name="Roundoff">S_C = ∫‖z‖.</param>
/// <param name="RandomRoundoff">S_C2 = (∫‖z‖²)^½.</param>
public readonly record struct FactorSet(Magnitude Data, Magnitude Discretisation, Magnitude Roundoff, Magnitude RandomRoundoff)
{
    internal static FactorSet Max(FactorSet left, FactorSet right) => new(
        Magnitude.Max(left.Data, right.Data),
        Magnitude.Max(left.Discretisation, right.Discretisation),
        Magnitude.Max(left.Roundoff, right.Roundoff),
        Magnitude.Max(left.RandomRoundoff, right.RandomRoundoff));
}
