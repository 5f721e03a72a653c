using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Encloses a step matrix from any piecewise polynomial guess at Φ(1, τ), by its residual and its jumps
/// (docs/internals/proof.md, P16). The guess is handed over piece by piece from the step's end, a few rows at a time.
/// This serves one thread.
/// </summary>
internal sealed class DualCheck
{
    /// <summary>The distance between the coefficients of one polynomial and those of the next.</summary>
    public const int Stride = 24;

    /// <summary>The most rows of the guess that are taken at once.</summary>
    public const int MostRows = 12;

    private const int Nodes = ChebyshevRule.Nodes;

    private readonly Couplings couplings;
    private readonly int size;
    private readonly double rounding;

    // For the rows at hand: the columns that are not zero, the guess at the nodes, and one column of its residual.
    private readonly bool[] isLive;
    private readonly double[] values;
    private readonly double[] residuals = new double[MostRows * Nodes];
    private readonly Sums[] sums;

    // For the open piece: q^(p−k), and what multiplies Y and the tail in each entry of Â.
    private readonly double[] powers = new double[ChebyshevRule.Terms];
    private readonly double[] sampleErrors,
        tailFactors;

    // For the open piece: the bounds on its residual and on its jump, and the guess at its far end.
    private readonly double[] residual,
        jump,
        far;

    // For the pieces so far: the guess where they end, their jumps, and what their residuals add to the radius.
    private readonly double[] current,
        jumps,
        radius,
        weights;

    private LocalBounds? local;
    private double end;
    private int rowsTaken;
    private bool isOpen;

    public DualCheck(Couplings couplings)
    {
        this.couplings = couplings;
        size = couplings.Size;
        Piece = new JacobianPiece(couplings);
        values = new double[size * Math.Min(size, MostRows) * Nodes];
        isLive = new bool[size];
        sums = new Sums[size * Math.Min(size, MostRows)];
        sampleErrors = new double[couplings.Count];
        tailFactors = new double[couplings.Count];
        residual = new double[size * size];
        jump = new double[size * size];
        far = new double[size * size];
        current = new double[size * size];
        jumps = new double[size * size];
        radius = new double[size * size];
        weights = new double[size * size];

        int[] terms = new int[size];
        foreach (int column in couplings.Columns)
        {
            terms[column]++;
        }

        rounding = UpperBound.Sum(ChebyshevRule.TableError, 2 * (Nodes + terms.Max() + 4) * UpperBound.Unit);
    }

    /// <summary>The open piece.</summary>
    public JacobianPiece Piece { get; }

    /// <summary>The distance from the step's end up to which the guess has been taken; 2 when it is complete.</summary>
    public double Distance { get; private set; }

    /// <summary>About the guess at <see cref="Distance"/>.</summary>
    public ReadOnlySpan<double> Current => current;

    public void Begin(LocalBounds step)
    {
        local =
            step.Field.Couplings == couplings
                ? step
                : throw new ArgumentException("The step belongs to another prover.");
        Distance = 0;
        isOpen = false;
        FloatMatrix.SetIdentity(size, current);
        Array.Clear(jumps);
        Array.Clear(radius);
    }

    /// <summary>Opens the piece from <see cref="Distance"/> to a larger one, in place of any that is open.</summary>
    public bool TryOpen(double distance, Ellipse ellipse)
    {
        end = distance;
        rowsTaken = 0;
        isOpen = local is not null && Piece.TrySample(local.Field, Distance, distance, ellipse);
        double power = 1;
        for (int k = Nodes; k >= 0; k--, power *= Piece.Ratio)
        {
            powers[k] = power;
        }

        for (int entry = 0; entry < couplings.Count; entry++)
        {
            sampleErrors[entry] = UpperBound.Sum(Piece.Errors[entry], rounding * UpperBound.Lift(Piece.Sizes[entry]));
            tailFactors[entry] = UpperBound.Lift(Piece.Tails[entry]);
        }

        return isOpen;
    }

    /// <summary>Takes the next rows of the guess on the open piece, and closes it after the last.</summary>
    /// <param name="coefficients">Column by column, the Chebyshev coefficients of each of the rows.</param>
    /// <param name="rows">How many rows.</param>
    /// <param name="columns">
    /// If given, the guess is zero in the columns that are not marked, whatever their coefficients.
    /// </param>
    public void Take(ReadOnlySpan<double> coefficients, int rows, ReadOnlySpan<bool> columns = default)
    {
        if (!isOpen || rows < 1 || rows > Math.Min(MostRows, size - rowsTaken))
        {
            throw new InvalidOperationException("These rows belong to no open piece.");
        }

        for (int column = 0; column < size; column++)
        {
            isLive[column] = columns.IsEmpty || columns[column];
            TakeColumn(coefficients.Slice(column * rows * Stride, rows * Stride), column, rows);
        }

        residual.AsSpan(rowsTaken * size, rows * size).Clear();
        for (int column = 0; column < size; column++)
        {
            if (isLive[column] || couplings.Feeds(isLive, column))
            {
                EvaluateResiduals(coefficients.Slice(column * rows * Stride, rows * Stride), column, rows);
                BoundResiduals(column, rows);
            }
        }

        rowsTaken += rows;
        if (rowsTaken == size)
        {
            Close();
        }
    }

    /// <summary>M, or null if the guess does not cover this step or a bound is not finite.</summary>
    [KernelOnly]
    public IntervalMatrix? Finish(LocalBounds step)
    {
        if (step != local || Distance != 2)
        {
            return null;
        }

        double[] midpoint = FloatMatrix.Identity(size);
        double[] total = UpperBound.Product(size, jumps, step.Growth);
        for (int index = 0; index < total.Length; index++)
        {
            bool canMove = couplings.Reaches[index];
            midpoint[index] = canMove ? current[index] : midpoint[index];
            total[index] = canMove ? UpperBound.Sum(total[index], radius[index]) : 0;
        }

        var matrix = new IntervalMatrix(size, midpoint, total);
        return matrix.IsFinite ? matrix : null;
    }

    /// <summary>Finds one column's values at the nodes, its sums, its jump and its far end.</summary>
    private void TakeColumn(ReadOnlySpan<double> coefficients, int column, int rows)
    {
        if (!isLive[column])
        {
            for (int row = 0, index = rowsTaken * size + column; row < rows; row++, index += size)
            {
                far[index] = 0;
                jump[index] = Math.Abs(current[index]);
            }

            return;
        }

        ChebyshevRule.Values.Apply(coefficients, Stride, values.AsSpan(column * rows * Nodes), rows);
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<double> polynomial = coefficients.Slice(row * Stride, ChebyshevRule.Terms);
            Measure(polynomial, (rowsTaken + row) * size + column, out sums[column * rows + row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ReadOnlySpan<double> coefficients, int index, out Sums measured)
    {
        Vector256<double> signed = default;
        Vector256<double> sizes = default;
        Vector256<double> slopes = default;
        Vector256<double> tails = default;
        Vector256<double> degrees = Vector256.Create(0.0, 1, 2, 3);
        ReadOnlySpan<double> ratios = powers.AsSpan(0, Nodes);
        for (int k = 0; k < Nodes; k += 4, degrees += Vector256.Create(4.0))
        {
            Vector256<double> terms = Entrywise.Load(coefficients, k);
            Vector256<double> magnitudes = Vector256.Abs(terms);
            signed += terms;
            sizes += magnitudes;
            slopes += magnitudes * (degrees * degrees);
            tails += magnitudes * Entrywise.Load(ratios, k);
        }

        // The term in u Y covers underflow.
        double last = UpperBound.Lift(coefficients[Nodes]);
        double absolute = UpperBound.Lift(Entrywise.Total(sizes) + last);
        measured.Size = absolute;
        measured.Slope = UpperBound.Lift(Entrywise.Total(slopes) + last * (Nodes * Nodes));
        measured.Tail = UpperBound.Lift(Entrywise.Total(tails) + last + UpperBound.Unit * UpperBound.Unit * absolute);
        measured.Last = 2 * last;

        // As p is even, the last term counts with the even ones.
        Vector128<double> evenAndOdd = signed.GetLower() + signed.GetUpper();
        double even = evenAndOdd[0] + coefficients[Nodes];
        double alternating = even - evenAndOdd[1];
        far[index] = even + evenAndOdd[1];
        jump[index] =
            (Math.Abs(alternating - current[index]) + 2 * rounding * absolute) * UpperBound.Allowance(Nodes + 4);
    }

    /// <summary>One column of z′ − zÂ at the nodes, in floating point.</summary>
    private void EvaluateResiduals(ReadOnlySpan<double> coefficients, int column, int rows)
    {
        Span<double> own = residuals.AsSpan(0, rows * Nodes);
        if (isLive[column])
        {
            ChebyshevRule.Slopes.Apply(coefficients, Stride, own, rows);
        }
        else
        {
            own.Clear();
        }

        Piece.AddProducts(-1, values, isLive, column, own);
    }

    private void BoundResiduals(int column, int rows)
    {
        Span<double> atNodes = stackalloc double[MostRows];
        Span<double> between = stackalloc double[MostRows];
        for (int row = 0; row < rows; row++)
        {
            double computedResidual = Peak(residuals.AsSpan(row * Nodes, Nodes));
            atNodes[row] = computedResidual + (isLive[column] ? rounding * sums[column * rows + row].Slope : 0);
            between[row] = 0;
        }

        foreach (int entry in couplings.InColumn(column))
        {
            int source = couplings.Rows[entry];
            ReadOnlySpan<Sums> guess = sums.AsSpan(source * rows, isLive[source] ? rows : 0);
            double sampleError = sampleErrors[entry];
            double tailFactor = tailFactors[entry];
            double constant = UpperBound.Lift(Piece.Constants[entry]);
            for (int row = 0; row < guess.Length; row++)
            {
                atNodes[row] += guess[row].Size * sampleError;
                between[row] += guess[row].Tail * tailFactor + guess[row].Last * constant;
            }
        }

        // Every term is positive, so one allowance covers all roundings.
        double allowance = UpperBound.Allowance(size + 2 * Nodes + 8);
        for (int row = 0, index = rowsTaken * size + column; row < rows; row++, index += size)
        {
            residual[index] = (ChebyshevRule.Lebesgue * atNodes[row] + between[row]) * allowance;
        }
    }

    /// <summary>The largest size of the values at the nodes; NaN if one is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Peak(ReadOnlySpan<double> nodes)
    {
        Vector256<double> first = Vector256.Abs(Entrywise.Load(nodes, 0));
        Vector256<double> second = Vector256.Abs(Entrywise.Load(nodes, 4));
        Vector256<double> third = Vector256.Abs(Entrywise.Load(nodes, 8));
        Vector256<double> fourth = Vector256.Abs(Entrywise.Load(nodes, 12));
        Vector256<double> peaks = Vector256.MaxNative(
            Vector256.MaxNative(first, second),
            Vector256.MaxNative(third, fourth)
        );
        Vector128<double> halves = Vector128.MaxNative(peaks.GetLower(), peaks.GetUpper());
        double total = Entrywise.Total(first + second + (third + fourth));
        return double.MaxNative(halves[0], halves[1]) + (total - total);
    }

    /// <summary>
    /// The residual reaches M through ∫|Φ(τ, −1)| dx over the piece, which is at most 2G and at most J/δ.
    /// </summary>
    private void Close()
    {
        // Half of each weight is found first, so that G serves as it is.
        Entrywise.Lift(local!.GrowthIntegral, UpperBound.Allowance(3) / (2 * Piece.Half), weights);
        Entrywise.Lower(weights, local.Growth);
        Entrywise.Lift(weights, 2, weights);
        UpperBound.Product(size, residual, weights, weights);
        Entrywise.Sum(radius, weights, radius);
        Entrywise.Sum(jumps, jump, jumps);
        far.CopyTo(current, 0);
        Distance = end;
        isOpen = false;
    }

    /// <summary>For one polynomial: Y = Σ|y_k|, Σk²|y_k|, Σ q^(p−k) |y_k| and 2|y_p|.</summary>
    private struct Sums
    {
        public double Size;
        public double Slope;
        public double Tail;
        public double Last;
    }
}
