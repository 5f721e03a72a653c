using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Search;

/// <summary>The solvers last used for one system, whose registers are costly to make. It serves one caller at a time.</summary>
internal sealed class SolverCache(CompiledSystem system, ProductWorkspace threads)
{
    // A run moves between neighbouring degrees, and rarely comes back to an earlier precision.
    private const int KeptSolvers = 4;

    // The scratch is its own, since another cache may be at work on another thread.
    private readonly ProductWorkspace workspace = threads.Twin();
    private readonly List<StepSolver> solvers = [];

    /// <summary>A solver that can work with so many bits.</summary>
    public StepSolver For(Method method, int bits)
    {
        MethodTables tables = MethodTables.For(method, StepSolver.LimbsFor(bits), workspace);
        foreach (StepSolver known in solvers)
        {
            if (known.Tables == tables)
            {
                return known;
            }
        }

        if (solvers.Count == KeptSolvers)
        {
            solvers.RemoveAt(0);
        }

        solvers.Add(new StepSolver(system, tables, workspace));
        return solvers[^1];
    }
}
