using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Dense;

/// <summary>What dense output keeps of one step.</summary>
/// <param name="Start">Its first mesh point.</param>
/// <param name="End">Its last mesh point.</param>
/// <param name="Recipe">How it was taken.</param>
/// <param name="Stretch">Holds the exact solution over the whole step.</param>
internal sealed record MeshStep(Mark Start, Mark End, StepRecipe Recipe, Stretch Stretch)
{
    /// <summary>About the last bit that the step keeps of a component.</summary>
    public Magnitude LastBit(int c) => Stretch.Hull[c].UpperMagnitude.ScaleByPowerOfTwo(-Recipe.Bits);
}
