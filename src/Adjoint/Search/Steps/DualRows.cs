using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Search.Blocks;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>A few rows of a guess at the flow on one piece, in the columns where they are not negligible.</summary>
internal sealed class DualRows
{
    private const int Nodes = ChebyshevRule.Nodes;
    private const int Stride = DualCheck.Stride;

    private readonly Couplings couplings;
    private readonly JacobianPiece piece;
    private readonly StageLu factors;
    private readonly double[] starts;
    private readonly double[] slopes;
    private readonly double[] coefficients;
    private readonly bool[] hasStart;
    private readonly bool[] isLive;
    private readonly bool[] isCorrected;
    private double[] values = [];
    private double[] corrections = [];

    public DualRows(Couplings couplings, JacobianPiece piece, StageLu factors)
    {
        this.couplings = couplings;
        this.piece = piece;
        this.factors = factors;
        starts = new double[couplings.Size * Math.Min(couplings.Size, DualCheck.MostRows)];
        slopes = new double[starts.Length * Nodes];
        coefficients = new double[starts.Length * Stride];
        hasStart = new bool[couplings.Size];
        isLive = new bool[couplings.Size];
        isCorrected = new bool[couplings.Size];
    }

    public int Count { get; private set; }

    /// <summary>Column by column, the Chebyshev coefficients of each row.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <summary>The columns whose coefficients count. The guess is zero in the others.</summary>
    public ReadOnlySpan<bool> IsLive => isLive;

    /// <summary>The slopes k solve k = (z + Sk)Â at the nodes, where z is the guess at the piece's start.</summary>
    /// <param name="start">z, row by row.</param>
    /// <param name="negligible">Values below this size may be dropped.</param>
    public void Solve(ReadOnlySpan<double> start, double negligible)
    {
        int size = couplings.Size;
        Count = start.Length / size;
        for (int column = 0; column < size; column++)
        {
            bool isLarge = false;
            for (int row = 0; row < Count; row++)
            {
                double value = start[row * size + column];
                isLarge |= !(Math.Abs(value) < negligible);
                starts[column * Count + row] = value;
            }

            hasStart[column] = isLarge;
        }

        for (int column = 0; column < size; column++)
        {
            isLive[column] = couplings.Feeds(hasStart, column);
            if (isLive[column])
            {
                SetFirstSlopes(column);
            }
        }

        factors.Solve(slopes, Count, isLive, negligible);
        Integrate(hasStart);
    }

    /// <summary>Solves for the residual of the last solution, and corrects it.</summary>
    public void Refine(double negligible)
    {
        if (values.Length == 0)
        {
            values = new double[slopes.Length];
            corrections = new double[slopes.Length];
        }

        for (int column = 0; column < isLive.Length; column++)
        {
            if (isLive[column])
            {
                ChebyshevRule.Values.Apply(
                    coefficients.AsSpan(column * Count * Stride),
                    Stride,
                    Own(values, column),
                    Count
                );
            }
        }

        for (int column = 0; column < isLive.Length; column++)
        {
            isCorrected[column] = isLive[column];
            if (isLive[column])
            {
                LaneMath.SetMultiple(Own(corrections, column), -1, Own(slopes, column));
                piece.AddProducts(1, values, isLive, column, Own(corrections, column));
            }
        }

        factors.Solve(corrections, Count, isCorrected, negligible);
        for (int column = 0; column < isLive.Length; column++)
        {
            if (isLive[column] && isCorrected[column])
            {
                LaneMath.AddMultiple(Own(slopes, column), 1, Own(corrections, column));
            }
        }

        Integrate(isLive);
    }

    /// <summary>The largest coefficient of one degree.</summary>
    public double Peak(int degree)
    {
        double peak = 0;
        for (int column = 0; column < isLive.Length; column++)
        {
            for (int row = 0; isLive[column] && row < Count; row++)
            {
                double size = Math.Abs(coefficients[(column * Count + row) * Stride + degree]);
                peak = size <= peak || double.IsNaN(peak) ? peak : size;
            }
        }

        return peak;
    }

    private Span<double> Own(double[] atNodes, int column) => atNodes.AsSpan(column * Count * Nodes, Count * Nodes);

    /// <summary>zÂ in one column.</summary>
    private void SetFirstSlopes(int column)
    {
        Span<Vector256<double>> target = MemoryMarshal.Cast<double, Vector256<double>>(Own(slopes, column));
        target.Clear();
        foreach (int entry in couplings.InColumn(column))
        {
            ReadOnlySpan<double> source = starts.AsSpan(couplings.Rows[entry] * Count, Count);
            ReadOnlySpan<double> jacobian = piece.Values.Slice(entry * Nodes, Nodes);
            for (int row = 0; row < source.Length; row++)
            {
                Span<Vector256<double>> own = target.Slice(row * 4, 4);
                Vector256<double> factor = Vector256.Create(source[row]);
                own[0] += factor * Entrywise.Load(jacobian, 0);
                own[1] += factor * Entrywise.Load(jacobian, 4);
                own[2] += factor * Entrywise.Load(jacobian, 8);
                own[3] += factor * Entrywise.Load(jacobian, 12);
            }
        }
    }

    /// <summary>Sets the coefficients in the columns that have slopes, and in these others.</summary>
    private void Integrate(bool[] others)
    {
        for (int column = 0; column < isLive.Length; column++)
        {
            if (!isLive[column] && others[column])
            {
                Own(slopes, column).Clear();
                isLive[column] = true;
            }

            if (isLive[column])
            {
                Span<double> own = coefficients.AsSpan(column * Count * Stride, Count * Stride);
                DualRule.Integral.Apply(Own(slopes, column), Nodes, own, Count);
                for (int row = 0; row < Count; row++)
                {
                    own[row * Stride] += starts[column * Count + row];
                }
            }
        }
    }
}
