using Certode.Arbitrary;
using MathNet.Numerics.LinearAlgebra;

namespace Certode.Equations;

/// <summary>Conversions to and from MathNet. They stand apart so that a solve never loads that library.</summary>
public static class MathNetConversions
{
    /// <summary>The problem, started from the exact binary values of a vector.</summary>
    /// <exception cref="ProblemException">The vector has the wrong length, or an entry is not finite.</exception>
    public static Problem WithInitialValues(this Problem problem, Vector<double> values)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(values);
        if (values.Count != problem.Variables.Count || !values.ForAll(double.IsFinite))
        {
            throw new ProblemException($"{problem.Name} needs {problem.Variables.Count} finite initial values");
        }

        for (int index = 0; index < values.Count; index++)
        {
            problem = problem.With(problem.Variables[index], Rational.FromDouble(values[index]));
        }

        return problem;
    }

    /// <summary>The exact binary values of a vector's entries.</summary>
    public static Expression[] ToExpressions(this Vector<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Array.ConvertAll(values.ToArray(), value => (Expression)Rational.FromDouble(value));
    }

    /// <summary>
    /// The product of a matrix, taken at its exact binary values, and a state, for use in a right-hand side.
    /// </summary>
    /// <exception cref="ArgumentException">The sizes disagree.</exception>
    public static Expression[] Times(this Matrix<double> matrix, IReadOnlyList<Expression> state)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(state);
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Count, matrix.ColumnCount);
        var product = new Expression[matrix.RowCount];
        Array.Fill(product, 0);
        foreach ((int row, int column, double value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            product[row] = value == 0 ? product[row] : product[row] + (Rational.FromDouble(value) * state[column]);
        }

        return product;
    }

    /// <summary>The midpoints of some balls, rounded to doubles. The result carries no bound.</summary>
    public static Vector<double> ToVector(this IEnumerable<Ball> balls) =>
        Vector<double>.Build.DenseOfEnumerable(balls.Select(ball => ball.ToDouble()));
}
