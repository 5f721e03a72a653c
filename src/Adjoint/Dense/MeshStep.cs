using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>What dense output keeps of one step.</summary>
/// <param name="Start">Its first mesh point.</param>
/// <param name="End">Its last mesh point.</param>
/// <param name="Recipe">How it was taken.</param>
/// <param name="Hull">Holds the exact solution over the whole step.</param>
internal sealed record MeshStep(Mark Start, Mark End, StepRecipe Recipe, Disc[] Hull);
