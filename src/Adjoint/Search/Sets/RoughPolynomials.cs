using Certode.Adjoint.Proof.Expansions;
using Certode.Adjoint.Proof.Models;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>Polynomials in the inputs, cut off at a degree and rounded without bounds, for guesses.</summary>
internal sealed class RoughPolynomials(ModelSpace space) : IAlgebra<double[]>
{
    public double[] Whole(int value) => [value];

    public double[] Constant(Tape tape, int index) => [tape.RoundedConstants[index]];

    public double[] Apply(Operation operation, double[] left, double[] right) =>
        operation switch
        {
            Operation.Add => Sum(left, 1, right),
            Operation.Subtract => Sum(left, -1, right),
            Operation.Negate => Scale(left, -1, 1),
            Operation.Multiply => Convolve([left], [right]),
            _ => ModelFunctions
                .Apply(operation, TaylorModel.Of(space, left), TaylorModel.Of(space, right))
                .Coefficients.ToArray(),
        };

    public double[] Exprel(double[] value, int order) =>
        ModelFunctions.Exprel(TaylorModel.Of(space, value), order).Coefficients.ToArray();

    public double[] Scale(double[] value, int numerator, int denominator)
    {
        double[] scaled = new double[value.Length];
        MatrixKernel.AddMultiple((double)numerator / denominator, value, scaled);
        return scaled;
    }

    public double[] Convolve(ReadOnlySpan<double[]> left, ReadOnlySpan<double[]> right)
    {
        Monomials monomials = space.Monomials;
        int degree = 0;
        for (int index = 0; index < left.Length; index++)
        {
            degree = Math.Max(
                degree,
                monomials.DegreeOf(left[index].Length) + monomials.DegreeOf(right[^(index + 1)].Length)
            );
        }

        double[] sum = new double[space.Length(Math.Min(degree, space.Degree))];
        for (int index = 0; index < left.Length; index++)
        {
            (double[] one, double[] other) = (left[index], right[^(index + 1)]);
            (one, other) = one.Length <= other.Length ? (one, other) : (other, one);
            if (one.Length == 1)
            {
                MatrixKernel.AddMultiple(one[0], other, sum);
            }
            else
            {
                monomials.AddProduct(one, other, sum);
            }
        }

        return sum;
    }

    private static double[] Sum(double[] left, double sign, double[] right)
    {
        double[] sum = new double[Math.Max(left.Length, right.Length)];
        left.CopyTo(sum, 0);
        MatrixKernel.AddMultiple(sign, right, sum);
        return sum;
    }
}
