using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search.Blocks;

namespace Certode.Galerkin.Search;

/// <summary>Solves the linearised stage equations (I − AS)δ = r in unproved doubles and scaled variables.</summary>
internal sealed class Linearisation
{
    private const int MaxSweeps = 80;
    private const int MaxIdleSweeps = 8;

    private readonly CompiledSystem system;
    private readonly MethodTables tables;
    private readonly LaneTable integration;
    private readonly FlowPreconditioner? preconditioner;
    private readonly ScaledLanes solution,
        defect,
        integrals;
    private readonly int size,
        nodes;
    private readonly long[] scale;
    private readonly long[] factorScale;
    private StageLu? factors;
    private bool reusesFactors;
    private bool isPlanned;
    private bool isFactored,
        isPrepared;

    public Linearisation(CompiledSystem system, MethodTables tables, LaneTable integration)
    {
        (this.system, this.tables, this.integration) = (system, tables, integration);
        (size, nodes) = (system.Dimension, tables.Method.NodeCount);
        scale = new long[size];
        factorScale = new long[size];
        Jacobian = new ScaledLanes(system.JacobianEntries.Length, nodes);
        (solution, defect, integrals) = (new(size, nodes), new(size, nodes), new(size, nodes));

        // It saves products by S at the price of dense ones across the components.
        preconditioner = nodes >= 64 && 14 * size < nodes ? new FlowPreconditioner(system, tables) : null;
    }

    /// <summary>The entries of A at the nodes. After writing them, call <see cref="Reset"/>.</summary>
    public ScaledLanes Jacobian { get; }

    /// <summary>Notes new entries, and the scale of their variables.</summary>
    public void Reset(long[] newScale)
    {
        newScale.CopyTo(scale, 0);
        isFactored = false;
        isPrepared = false;
        reusesFactors = false;
    }

    /// <summary>Has the sweeps lean on the last factors, which must be of nearly these equations.</summary>
    public void ReuseFactors() => reusesFactors = true;

    /// <summary>Factors the equations, for where sweeps would not converge. False if they are singular or too large.</summary>
    public bool TryFactor()
    {
        if (!isPlanned)
        {
            factors = StageLu.For(size, system.JacobianEntries, nodes, tables.IntegrationValues);
            isPlanned = true;
        }

        scale.CopyTo(factorScale, 0);
        isFactored = factors is not null && factors.TryFactor(Jacobian.Values);
        return isFactored;
    }

    /// <summary>Replaces r by δ, aiming at this many correct bits.</summary>
    public bool TrySolve(ScaledLanes vector, int bits)
    {
        if (!isFactored && TryIterate(vector, bits))
        {
            return true;
        }

        if (!isFactored && !TryFactor())
        {
            return false;
        }

        factors!.Solve(vector.Values, 1);
        return double.IsFinite(LaneMath.Peak(vector.Values));
    }

    private bool TryIterate(ScaledLanes vector, int bits)
    {
        if (!isPrepared && !reusesFactors)
        {
            preconditioner?.Prepare(Jacobian);
            isPrepared = true;
        }

        vector.Values.CopyTo(solution.Values, 0);
        Precondition(solution);
        double peak = LaneMath.Peak(solution.Values),
            goal = peak * ScaledLanes.Power(-bits),
            change = peak,
            best = double.MaxValue;
        for (int sweep = 0, idle = 0; sweep < MaxSweeps && idle < MaxIdleSweeps && change > goal; sweep++)
        {
            integration.Apply(solution.Values, solution.Stride, integrals.Values, size);
            LaneMath.SetCombination(defect.Values, 1, vector.Values, -1, solution.Values);
            for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
            {
                (int row, int column) = system.JacobianEntries[entry];
                LaneMath.AddProduct(defect[row], Jacobian[entry], integrals[column]);
            }

            Precondition(defect);
            LaneMath.AddMultiple(solution.Values, 1, defect.Values);
            double moved = LaneMath.Peak(defect.Values);

            // What is left is about the next sweep's move.
            change = sweep == 0 ? moved : moved * Math.Min(1, 2 * moved / best);
            (best, idle) = moved < 0.7 * best ? (moved, 0) : (best, idle + 1);
        }

        if (!(change <= Math.Max(goal, peak * ScaledLanes.Power(-28)) && double.IsFinite(change)))
        {
            return false;
        }

        solution.Values.CopyTo(vector.Values, 0);
        return true;
    }

    private void Precondition(ScaledLanes vector)
    {
        if (!reusesFactors)
        {
            preconditioner?.Apply(vector);
            return;
        }

        Rescale(vector, scale, factorScale);
        factors!.Solve(vector.Values, 1);
        Rescale(vector, factorScale, scale);
    }

    private static void Rescale(ScaledLanes vector, long[] from, long[] to)
    {
        for (int c = 0; c < from.Length; c++)
        {
            LaneMath.SetMultiple(vector[c], ScaledLanes.Power(from[c] - to[c]), vector[c]);
        }
    }
}
