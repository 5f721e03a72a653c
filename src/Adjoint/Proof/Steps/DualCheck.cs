using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Encloses a step matrix from any piecewise polynomial guess at Φ(1, τ), by its residual and its jumps (docs/internals/proof.md, P16).
/// The guess is handed over piece by piece from the step's end, a few rows at a time. This serves one thread.
/// </summary>
internal sealed class DualCheck
{
    /// <summary>The distance between the coefficients of one polynomial and those of the next.</summary>
    public const int Stride = 24;

    /// <summary>The most rows of the guess that are taken at once.</summary>
    public const int MostRows = 16;

    private const int Nodes = ChebyshevRule.Nodes;

    private readonly Couplings couplings;
    private readonly int size;
    private readonly double rounding;

    // For the rows at hand: the guess and its residual at the nodes.
    private readonly double[] values,
        residuals;

    // For one row: Y = Σ|y_k|, Σ q^(p−k) |y_k|, 2|y_p|, and the two parts of the residual's bound.
    private readonly double[] sizes,
        tails,
        lasts,
        atNodes,
        between;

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
        residuals = new double[values.Length];
        sizes = new double[size];
        tails = new double[size];
        lasts = new double[size];
        atNodes = new double[size];
        between = new double[size];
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
    public void Take(ReadOnlySpan<double> coefficients, int rows)
    {
        if (!isOpen || rows < 1 || rows > Math.Min(MostRows, size - rowsTaken))
        {
            throw new InvalidOperationException("These rows belong to no open piece.");
        }

        EvaluateResiduals(coefficients, rows);
        for (int row = 0; row < rows; row++, rowsTaken++)
        {
            for (int column = 0; column < size; column++)
            {
                int index = column * rows + row;
                Measure(
                    coefficients.Slice(index * Stride, ChebyshevRule.Terms),
                    column,
                    LaneMath.Peak(residuals.AsSpan(index * Nodes, Nodes))
                );
            }

            BoundResidual(residual.AsSpan(rowsTaken * size, size));
        }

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

    /// <summary>z′ − zÂ at the nodes, in floating point.</summary>
    private void EvaluateResiduals(ReadOnlySpan<double> coefficients, int rows)
    {
        ChebyshevRule.Values.Apply(coefficients, Stride, values, size * rows);
        ChebyshevRule.Slopes.Apply(coefficients, Stride, residuals, size * rows);
        Piece.AddProducts(-1, values, residuals, rows);
    }

    /// <summary>Sums one polynomial's coefficients, for its residual's bound, its jump and its far end.</summary>
    private void Measure(ReadOnlySpan<double> coefficients, int column, double computedResidual)
    {
        double sum = 0,
            alternating = 0,
            absolute = 0,
            slope = 0,
            tail = 0;
        for (int k = 0; k < coefficients.Length; k++)
        {
            double magnitude = Math.Abs(coefficients[k]);
            sum += coefficients[k];
            alternating = coefficients[k] - alternating;
            absolute += magnitude;
            slope += magnitude * (k * k);
            tail += magnitude * powers[k];
        }

        // As p is even, the alternating sum is the value at −1. The term in u Y covers underflow.
        absolute = UpperBound.Lift(absolute);
        sizes[column] = absolute;
        tails[column] = UpperBound.Lift(tail + UpperBound.Unit * UpperBound.Unit * absolute);
        atNodes[column] = computedResidual + rounding * UpperBound.Lift(slope);
        lasts[column] = 2 * UpperBound.Lift(coefficients[Nodes]);
        between[column] = 0;

        int index = rowsTaken * size + column;
        far[index] = sum;
        jump[index] =
            (Math.Abs(alternating - current[index]) + 2 * rounding * absolute) * UpperBound.Allowance(Nodes + 4);
    }

    private void BoundResidual(Span<double> bounds)
    {
        ReadOnlySpan<int> rows = couplings.Rows;
        ReadOnlySpan<int> columns = couplings.Columns;
        ReadOnlySpan<double> constants = Piece.Constants;
        for (int entry = 0; entry < rows.Length; entry++)
        {
            atNodes[columns[entry]] += sizes[rows[entry]] * sampleErrors[entry];
            between[columns[entry]] +=
                tails[rows[entry]] * tailFactors[entry] + lasts[rows[entry]] * UpperBound.Lift(constants[entry]);
        }

        // Every term is positive, so one allowance covers all roundings.
        double allowance = UpperBound.Allowance(size + 2 * Nodes + 8);
        for (int column = 0; column < bounds.Length; column++)
        {
            bounds[column] = (ChebyshevRule.Lebesgue * atNodes[column] + between[column]) * allowance;
        }
    }

    /// <summary>The residual reaches M through ∫|Φ(τ, −1)| dx over the piece, which is at most 2G and at most J/δ.</summary>
    private void Close()
    {
        ReadOnlySpan<double> growth = local!.Growth;
        ReadOnlySpan<double> integral = local.GrowthIntegral;
        double inverse = UpperBound.Allowance(3) / Piece.Half;
        for (int index = 0; index < weights.Length; index++)
        {
            weights[index] = Math.Min(2 * growth[index], UpperBound.Lift(integral[index]) * inverse);
        }

        UpperBound.Product(size, residual, weights, weights);
        for (int index = 0; index < weights.Length; index++)
        {
            radius[index] = UpperBound.Sum(radius[index], weights[index]);
            jumps[index] = UpperBound.Sum(jumps[index], jump[index]);
        }

        far.CopyTo(current, 0);
        Distance = end;
        isOpen = false;
    }
}
