using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>All of a step's bounds but its matrix.</summary>
/// <param name="Step">The step.</param>
/// <param name="Recipe">How it was taken.</param>
/// <param name="Range">Encloses U over the step.</param>
/// <param name="Time">Encloses t over the step.</param>
/// <param name="Norm">A norm that suits A.</param>
/// <param name="Rate">At least ‖A‖ over the step.</param>
/// <param name="Ellipses">Ellipses with their Jacobians.</param>
/// <param name="Growth">G and J.</param>
/// <param name="Defect">The bounds on d and R.</param>
internal sealed record LocalBounds(
    Step Step,
    StepRecipe Recipe,
    Disc[] Range,
    Disc Time,
    WeightedNorm Norm,
    double Rate,
    List<EllipseBounds> Ellipses,
    GrowthBounds Growth,
    DefectBounds Defect
);
