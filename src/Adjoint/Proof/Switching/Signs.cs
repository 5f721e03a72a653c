using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Switching;

internal static class Signs
{
    /// <summary>Whether every member of the ball has this sign, ±1.</summary>
    public static bool Has(Ball value, int side) => side > 0 ? value.IsPositive : value.IsNegative;
}
