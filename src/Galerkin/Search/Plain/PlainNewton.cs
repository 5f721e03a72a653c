using Certode.Equations.Proof.Tapes;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Certode.Galerkin.Search.Plain;

/// <summary>Newton's correction of a bundle's stage slopes, for steps too stiff for fixed-point iteration. Unproved.</summary>
/// <remarks>All lanes share one elimination order, so there is no pivoting. A bad pivot only makes its lane fail to converge.</remarks>
internal sealed class PlainNewton(
    CompiledSystem system,
    double[] integration,
    int nodes,
    Lanes[][] stages,
    Lanes[] times
)
{
    /// <summary>With more unknowns the matrix would pass 64 MB.</summary>
    public const int MaxUnknowns = 1000;

    private readonly PlainTape jacobian = new(system.Jacobian, stages, times);
    private readonly int size = nodes * system.Dimension;
    private readonly Lanes[] matrix = new Lanes[nodes * system.Dimension * ((nodes * system.Dimension) + 1)];

    /// <summary>About the vector operations in one correction.</summary>
    public long Cost => jacobian.Cost + ((long)size * size * (size + 9) * PlainBundle.Vectors / 3);

    /// <summary>Replaces each residual F(U) − K by the solution δ of (I − (h/2) Df S) δ = residual.</summary>
    public void Correct(Lanes[][] residuals, Lanes[] halfSteps)
    {
        jacobian.Evaluate();
        for (int vector = 0; vector < PlainBundle.Vectors; vector++)
        {
            Assemble(residuals, halfSteps[vector], vector);
            Eliminate();
            for (int row = size - 1; row >= 0; row--)
            {
                Span<Lanes> entries = Row(row);
                for (int column = row + 1; column < size; column++)
                {
                    entries[size] -= entries[column] * Row(column)[size];
                }

                residuals[row / nodes][(row % nodes * PlainBundle.Vectors) + vector] = entries[size];
            }
        }
    }

    private Span<Lanes> Row(int row) => matrix.AsSpan(row * (size + 1), size + 1);

    private void Assemble(Lanes[][] residuals, Lanes halfStep, int vector)
    {
        Array.Clear(matrix);
        for (int row = 0; row < size; row++)
        {
            Row(row)[row] = Lanes.One;
            Row(row)[size] = residuals[row / nodes][(row % nodes * PlainBundle.Vectors) + vector];
        }

        for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
        {
            (int row, int column) = system.JacobianEntries[entry];
            for (int i = 0; i < nodes; i++)
            {
                Lanes derivative = halfStep * jacobian.Outputs[entry][(i * PlainBundle.Vectors) + vector];
                Span<Lanes> block = Row((row * nodes) + i).Slice(column * nodes, nodes);
                for (int j = 0; j < nodes; j++)
                {
                    block[j] -= derivative * integration[(i * nodes) + j];
                }
            }
        }
    }

    /// <summary>Leaves an upper triangle whose diagonal is one.</summary>
    private void Eliminate()
    {
        for (int pivot = 0; pivot < size; pivot++)
        {
            Span<Lanes> top = Row(pivot);
            Lanes inverse = Lanes.One / top[pivot];
            for (int column = pivot + 1; column <= size; column++)
            {
                top[column] *= inverse;
            }

            for (int row = pivot + 1; row < size; row++)
            {
                Span<Lanes> below = Row(row);
                Lanes factor = below[pivot];
                for (int column = pivot + 1; column <= size && factor != Lanes.Zero; column++)
                {
                    below[column] -= factor * top[column];
                }
            }
        }
    }
}
