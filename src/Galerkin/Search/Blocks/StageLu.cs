using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Search.Blocks;

/// <summary>
/// An unproved LU factorisation of I − AS for a collocation method with the integration matrix S. It has one block for each pair of
/// coupled variables, so its cost follows the pattern of A: linear in the dimension for a band or a star.
/// </summary>
internal sealed class StageLu
{
    // A factorisation of more multiply-adds takes longer than the shorter steps that avoid it.
    private const long MostOperations = 1L << 31;

    // Bounds the plan's own memory where the blocks are tiny.
    private const long MostProducts = 1L << 21;

    private readonly EliminationPlan plan;
    private readonly int nodes;
    private readonly int height;
    private readonly double[] negatedIntegration;
    private readonly double[] blocks;
    private readonly double[] lastPivot;
    private readonly int[] fillPlaces;
    private readonly bool[] allLive;
    private double[] spare;

    private StageLu(EliminationPlan plan, int nodes, ReadOnlySpan<double> integration)
    {
        this.plan = plan;
        this.nodes = nodes;
        height = Simd.Pad(nodes);
        blocks = new double[plan.PlaceCount * nodes * height];
        spare = new double[nodes * height];
        allLive = new bool[plan.Size];
        lastPivot = new double[nodes * height];
        fillPlaces = [.. Enumerable.Range(0, plan.PlaceCount).Except(plan.EntryPlaces)];
        negatedIntegration = new double[nodes * height];
        for (int i = 0; i < nodes; i++)
        {
            for (int j = 0; j < nodes; j++)
            {
                negatedIntegration[j * height + i] = -integration[i * nodes + j];
            }
        }
    }

    /// <summary>About the multiply-adds of one factorisation.</summary>
    public long Operations => plan.Products * nodes * nodes * nodes;

    /// <summary>Room for the factors of this pattern and this S, given row by row; null if they would cost too much.</summary>
    public static StageLu? For(int size, JacobianEntry[] entries, int nodes, ReadOnlySpan<double> integration)
    {
        var plan = new EliminationPlan(size, entries, Math.Min(MostProducts, MostOperations / nodes / nodes / nodes));
        return plan.IsComplete ? new StageLu(plan, nodes, integration) : null;
    }

    /// <summary>Factors for these entries of A, each a padded row of values at the nodes. False if a pivot is singular.</summary>
    public bool TryFactor(ReadOnlySpan<double> jacobian)
    {
        Assemble(jacobian);
        for (int index = 0; index < plan.Size; index++)
        {
            EliminationPlan.Pivot pivot = plan.Pivots[index];
            Span<double> diagonal = Block(pivot.Variable);
            if (index > 0 && diagonal.SequenceEqual(lastPivot))
            {
                // The compartments of a large model often have equal blocks.
                Block(plan.Pivots[index - 1].Variable).CopyTo(diagonal);
            }
            else if (!TryInvert(diagonal))
            {
                return false;
            }

            for (int column = 0; column < pivot.Columns.Length; column++)
            {
                Span<double> upper = Block(pivot.Upper[column]);
                upper.CopyTo(spare);
                upper.Clear();
                BlockKernel.SubtractProduct(nodes, diagonal, spare, upper, nodes, height);
                for (int row = 0; row < pivot.Rows.Length; row++)
                {
                    Span<double> target = Block(pivot.Updates[row * pivot.Columns.Length + column]);
                    BlockKernel.SubtractProduct(nodes, Block(pivot.Lower[row]), upper, target, nodes, height);
                }
            }
        }

        return true;
    }

    /// <summary>Solves in place for so many right sides. Each variable has one padded row for each of them, side by side.</summary>
    public void Solve(Span<double> values, int sides)
    {
        allLive.AsSpan().Fill(true);
        Solve(values, sides, allLive, negligible: 0);
    }

    /// <summary>
    /// The same where only the marked variables count, before and after; the others stand for zero. A variable loses its mark
    /// when all its values are below the negligible size, so the work follows a solution that dies away along a band.
    /// </summary>
    public void Solve(Span<double> values, int sides, Span<bool> isLive, double negligible)
    {
        int width = sides * height;
        if (spare.Length < width)
        {
            spare = new double[width];
        }

        for (int index = 0; index < plan.Size; index++)
        {
            EliminationPlan.Pivot pivot = plan.Pivots[index];
            Span<double> solved = values.Slice(pivot.Variable * width, width);
            if (!Survives(solved, ref isLive[pivot.Variable], negligible))
            {
                continue;
            }

            solved.CopyTo(spare);
            solved.Clear();
            BlockKernel.SubtractProduct(nodes, Block(pivot.Variable), spare, solved, sides, height);
            for (int row = 0; row < pivot.Rows.Length; row++)
            {
                Span<double> target = Revive(values, pivot.Rows[row], width, isLive);
                BlockKernel.SubtractProduct(nodes, Block(pivot.Lower[row]), solved, target, sides, height);
            }
        }

        for (int index = plan.Size - 1; index >= 0; index--)
        {
            EliminationPlan.Pivot pivot = plan.Pivots[index];
            for (int column = 0; column < pivot.Columns.Length; column++)
            {
                if (isLive[pivot.Columns[column]])
                {
                    Span<double> solved = values[(pivot.Columns[column] * width)..];
                    Span<double> target = Revive(values, pivot.Variable, width, isLive);
                    BlockKernel.SubtractProduct(nodes, Block(pivot.Upper[column]), solved, target, sides, height);
                }
            }

            Survives(values.Slice(pivot.Variable * width, width), ref isLive[pivot.Variable], negligible);
        }
    }

    /// <summary>The kernel only subtracts products, so the inverse is kept with the other sign.</summary>
    private bool TryInvert(Span<double> diagonal)
    {
        diagonal.CopyTo(lastPivot);
        bool isRegular = BlockKernel.TryInvert(nodes, diagonal);
        LaneMath.SetMultiple(diagonal, -1, diagonal);
        return isRegular;
    }

    private static bool Survives(ReadOnlySpan<double> values, ref bool isLive, double negligible) =>
        isLive = isLive && !(Math.Abs(values[0]) < negligible && LaneMath.Peak(values) < negligible);

    private static Span<double> Revive(Span<double> values, int variable, int width, Span<bool> isLive)
    {
        Span<double> own = values.Slice(variable * width, width);
        if (!isLive[variable])
        {
            own.Clear();
            isLive[variable] = true;
        }

        return own;
    }

    private Span<double> Block(int place) => blocks.AsSpan(place * nodes * height, nodes * height);

    private void Assemble(ReadOnlySpan<double> jacobian)
    {
        foreach (int place in fillPlaces)
        {
            Block(place).Clear();
        }

        for (int entry = 0; entry < plan.EntryPlaces.Length; entry++)
        {
            BlockKernel.ScaleRows(
                nodes,
                negatedIntegration,
                jacobian[(entry * height)..],
                Block(plan.EntryPlaces[entry])
            );
        }

        for (int variable = 0; variable < plan.Size; variable++)
        {
            Span<double> diagonal = Block(variable);
            for (int node = 0; node < nodes; node++)
            {
                diagonal[node * (height + 1)] += 1;
            }
        }
    }
}
