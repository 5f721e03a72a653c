using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>A over a whole step as a Chebyshev series with a remainder, in any basis (docs/internals/proof.md, P17).</summary>
[KernelOnly]
internal sealed class JacobianSeries
{
    private const int Nodes = ChebyshevRule.Nodes;

    // Terms that add up to less than this in every entry are not worth a change of basis each.
    private const double Negligible = 1.0 / 32;

    private readonly Couplings couplings;
    private readonly double[] coefficients;
    private readonly double[] remainder;

    /// <summary>The series from the piece that is the whole step.</summary>
    public JacobianSeries(Couplings couplings, JacobianPiece step)
    {
        this.couplings = couplings;
        coefficients = new double[couplings.Count * Nodes];
        remainder = new double[couplings.Count];
        ChebyshevRule.Coefficients.Apply(step.Values, Nodes, coefficients, couplings.Count);
        double rounding = Nodes * (Nodes * ChebyshevRule.TableError + 4 * (Nodes + 1) * UpperBound.Unit);
        double power = Magnitude.FromDouble(step.Ratio).Pow(Nodes).ToDouble();
        for (int entry = 0; entry < remainder.Length; entry++)
        {
            double atNodes =
                ChebyshevRule.Lebesgue * step.Errors[entry] + rounding * UpperBound.Lift(step.Sizes[entry]);
            remainder[entry] = (atNodes + power * UpperBound.Lift(step.Tails[entry])) * UpperBound.Allowance(8);
        }
    }

    /// <summary>The constant term, as a full matrix.</summary>
    public double[] Mean => Term(0);

    /// <summary>Encloses A over the step.</summary>
    public IntervalMatrix Range() => new(couplings.Size, Term(0), couplings.ToMatrix(Rest(1)));

    /// <summary>Encloses inverse × A × basis over the step.</summary>
    public IntervalMatrix Range(IntervalMatrix inverse, IntervalMatrix basis)
    {
        int size = couplings.Size;
        int terms = TermsThatMatter();
        var constant = new IntervalMatrix(size, Term(0), couplings.ToMatrix(Rest(terms)));
        IntervalMatrix range = inverse.Multiply(constant.Multiply(basis));
        double[] radius = [.. range.Radius];
        for (int k = 1; k < terms; k++)
        {
            double[] term = inverse.Multiply(IntervalMatrix.Exact(size, Term(k)).Multiply(basis)).UpperMagnitude();
            for (int index = 0; index < radius.Length; index++)
            {
                radius[index] = UpperBound.Sum(radius[index], term[index]);
            }
        }

        return new IntervalMatrix(size, range.Midpoint, radius);
    }

    // Any number is sound.
    private int TermsThatMatter()
    {
        int terms = 1;
        for (int entry = 0; entry < couplings.Count; entry++)
        {
            double rest = 0;
            for (int k = Nodes - 1; k >= terms; k--)
            {
                rest += Math.Abs(coefficients[entry * Nodes + k]);
                terms = rest > Negligible ? k + 1 : terms;
            }
        }

        return terms;
    }

    private double[] Term(int k)
    {
        double[] matrix = new double[couplings.Size * couplings.Size];
        for (int entry = 0; entry < couplings.Count; entry++)
        {
            matrix[couplings.Rows[entry] * couplings.Size + couplings.Columns[entry]] = coefficients[entry * Nodes + k];
        }

        return matrix;
    }

    /// <summary>For each entry, at least what the terms from this one on and the remainder add.</summary>
    private double[] Rest(int first)
    {
        double[] rest = new double[couplings.Count];
        for (int entry = 0; entry < rest.Length; entry++)
        {
            double sum = remainder[entry];
            for (int k = first; k < Nodes; k++)
            {
                sum += Math.Abs(coefficients[entry * Nodes + k]);
            }

            rest[entry] = UpperBound.Lift(sum) * UpperBound.Allowance(Nodes);
        }

        return rest;
    }
}
