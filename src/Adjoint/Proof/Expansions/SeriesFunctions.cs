using System.Diagnostics;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>Each operation of a tape on series, from its derivative (docs/internals/sets.md, N1).</summary>
internal static class SeriesFunctions
{
    public static Series<T> Apply<T>(Operation operation, Series<T> x, Series<T> y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Negate => -x,
            Operation.Square => x * x,
            Operation.Reciprocal => x.Reciprocal(),
            Operation.Atan2 => Angle(x, y),
            Operation.Sin or Operation.Cos or Operation.Sinh or Operation.Cosh => Oscillation(operation, x),
            >= Operation.Exprel and <= Operation.ExprelThird => Exprel(x, operation - Operation.Exprel),
            _ => Chain(x, At(operation, x), value => Slope(operation, x, value)),
        };

    public static Series<T> Exprel<T>(Series<T> x, int order) =>
        Chain(x, x.Algebra.Exprel(x[0], order), _ => Exprel(x, order + 1));

    private static T At<T>(Operation operation, Series<T> x) => x.Algebra.Apply(operation, x[0], x[0]);

    private static Series<T> Chain<T>(Series<T> x, T first, Func<Series<T>, Series<T>> slope) =>
        Series<T>.Integral(x.Algebra, first, value => slope(value) * x.Derivative());

    private static Series<T> Slope<T>(Operation operation, Series<T> x, Series<T> value)
    {
        var one = Series<T>.Polynomial(x.Algebra, x.Algebra.Whole(1));
        return operation switch
        {
            Operation.Sqrt => (value + value).Reciprocal(),
            Operation.Exp => value,
            Operation.Log => x.Reciprocal(),
            Operation.Tan => one + value * value,
            Operation.Asin => Root(one - x * x).Reciprocal(),
            Operation.Acos => -Root(one - x * x).Reciprocal(),
            Operation.Atan => (one + x * x).Reciprocal(),
            Operation.Tanh => one - value * value,
            Operation.Softplus => Apply(Operation.Logistic, x, x),
            Operation.Logistic => value * (one - value),
            _ => throw new UnreachableException(),
        };
    }

    private static Series<T> Root<T>(Series<T> x) => Apply(Operation.Sqrt, x, x);

    // Each of these is its own second derivative, up to the sign.
    private static Series<T> Oscillation<T>(Operation operation, Series<T> x)
    {
        T slope = operation switch
        {
            Operation.Sin => At(Operation.Cos, x),
            Operation.Cos => x.Algebra.Scale(At(Operation.Sin, x), -1, 1),
            Operation.Sinh => At(Operation.Cosh, x),
            _ => At(Operation.Sinh, x),
        };
        bool isCircular = operation is Operation.Sin or Operation.Cos;
        return Chain(x, At(operation, x), value => Chain(x, slope, _ => isCircular ? -value : value));
    }

    private static Series<T> Angle<T>(Series<T> y, Series<T> x) =>
        Series<T>.Integral(x.Algebra, x.Algebra.Apply(Operation.Atan2, y[0], x[0]), _ =>
            (x * y.Derivative() - y * x.Derivative()) * (x * x + y * y).Reciprocal()
        );
}
