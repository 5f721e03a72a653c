using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Search;

/// <summary>Solves the linearised stage equations (I − AS)δ = r in unproved doubles and scaled variables.</summary>
internal sealed class Linearisation
{
    // A dense factorisation of more unknowns takes longer than the shorter steps that avoid it.
    private const int MaxDenseUnknowns = 1600;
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
    private DenseLu? dense;
    private bool isFactored,
        isPrepared;

    public Linearisation(CompiledSystem system, MethodTables tables, LaneTable integration)
    {
        (this.system, this.tables, this.integration) = (system, tables, integration);
        (size, nodes) = (system.Dimension, tables.Method.NodeCount);
        Jacobian = new ScaledLanes(system.JacobianEntries.Length, nodes);
        (solution, defect, integrals) = (new(size, nodes), new(size, nodes), new(size, nodes));

        // It saves products by S at the price of dense ones across the components.
        preconditioner = nodes >= 64 && 14 * size < nodes ? new FlowPreconditioner(system, tables) : null;
    }

    /// <summary>The entries of A at the nodes. After writing them, call <see cref="Reset"/>.</summary>
    public ScaledLanes Jacobian { get; }

    public void Reset() => isFactored = isPrepared = false;

    public bool TryFactor()
    {
        if (size * nodes > MaxDenseUnknowns)
        {
            return false;
        }

        dense ??= new DenseLu(size * nodes);
        for (int unknown = 0; unknown < size * nodes; unknown++)
        {
            dense.Column(unknown).Clear();
            dense.Column(unknown)[unknown] = 1;
        }

        for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
        {
            (int row, int column) = system.JacobianEntries[entry];
            ReadOnlySpan<double> values = Jacobian[entry];
            for (int j = 0; j < nodes; j++)
            {
                Span<double> target = dense.Column(column * nodes + j).Slice(row * nodes, nodes);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] -= values[i] * tables.IntegrationValues[i * nodes + j];
                }
            }
        }

        return isFactored = dense.TryFactor();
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

        Span<double> flat = solution.Values;
        for (int row = 0; row < size; row++)
        {
            vector[row].CopyTo(flat[(row * nodes)..]);
        }

        dense!.Solve(flat);
        for (int row = 0; row < size; row++)
        {
            flat.Slice(row * nodes, nodes).CopyTo(vector[row]);
        }

        return double.IsFinite(LaneMath.Peak(vector.Values));
    }

    private bool TryIterate(ScaledLanes vector, int bits)
    {
        if (!isPrepared)
        {
            preconditioner?.Prepare(Jacobian);
            isPrepared = true;
        }

        vector.Values.CopyTo(solution.Values, 0);
        preconditioner?.Apply(solution);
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

            preconditioner?.Apply(defect);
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
}
