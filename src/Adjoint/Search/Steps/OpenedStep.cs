using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>A step that is partly solved.</summary>
/// <param name="Opening">What was asked.</param>
/// <param name="Solver">Holds it.</param>
/// <param name="Recipe">Its choices.</param>
internal sealed record OpenedStep(Opening Opening, StepSolver Solver, StepRecipe Recipe)
{
    /// <summary>Gives the step all the bits of its start, and makes its end good enough to open the next. False if that fails.</summary>
    public bool TryGoOnFrom(BigFloat[] state, CancellationToken token) =>
        Opening.Damps || Solver.TryMoveStart(state, Opening.StartBits, token);

    /// <summary>About where the step will end.</summary>
    public MarchState EndSoFar()
    {
        var end = new BigFloat[Recipe.Scale.Length];
        for (int c = 0; c < end.Length; c++)
        {
            end[c] = Solver.EndSoFar(c).Round(Recipe.Bits, out _);
        }

        return new MarchState(Opening.Span.End, end, Recipe.Scale, []);
    }
}
