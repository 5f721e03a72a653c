using System.Runtime.InteropServices;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>
/// A power series in one variable, whose coefficients are worked out when they are first asked for
/// (docs/internals/sets.md, N1). It serves one thread.
/// </summary>
/// <param name="algebra">The kind of its coefficients.</param>
/// <param name="rule">Gives a coefficient. It may ask this series for earlier ones.</param>
/// <param name="length">All coefficients from this order on are zero.</param>
internal sealed class Series<T>(IAlgebra<T> algebra, Func<int, T> rule, int length = Series<T>.Endless)
{
    private const int Endless = 1 << 20;

    private readonly List<T> known = [];

    public IAlgebra<T> Algebra => algebra;

    private int Length => length;

    public T this[int order]
    {
        get
        {
            while (known.Count <= order)
            {
                known.Add(known.Count < length ? rule(known.Count) : algebra.Whole(0));
            }

            return known[order];
        }
    }

    public static Series<T> Polynomial(IAlgebra<T> algebra, params T[] coefficients) =>
        new(algebra, order => coefficients[order], coefficients.Length);

    public static Series<T> operator +(Series<T> left, Series<T> right) => left.Termwise(Operation.Add, right);

    public static Series<T> operator -(Series<T> left, Series<T> right) => left.Termwise(Operation.Subtract, right);

    public static Series<T> operator -(Series<T> value) => value.Termwise(Operation.Negate, value);

    public static Series<T> operator *(Series<T> left, Series<T> right) =>
        new(left.Algebra, order => left.ProductAt(right, order), Math.Min(left.Length + right.Length - 1, Endless));

    public Series<T> Derivative() =>
        new(algebra, order => algebra.Scale(this[order + 1], order + 1, 1), Math.Max(length - 1, 1));

    /// <summary>
    /// The series with this constant term whose derivative <paramref name="slope"/> makes from the series itself.
    /// </summary>
    public static Series<T> Integral(IAlgebra<T> algebra, T first, Func<Series<T>, Series<T>> slope)
    {
        Series<T>? self = null;
        Series<T>? derivative = null;
        self = new(algebra, Coefficient);
        return self;

        T Coefficient(int order)
        {
            if (order == 0)
            {
                return first;
            }

            derivative ??= slope(self!);
            return algebra.Scale(derivative[order - 1], 1, order);
        }
    }

    /// <summary>One over this series: each coefficient makes that of the product vanish.</summary>
    public Series<T> Reciprocal()
    {
        T first = algebra.Apply(Operation.Reciprocal, this[0], this[0]);
        T negated = algebra.Apply(Operation.Negate, first, first);
        var tail = new Series<T>(algebra, order => this[order + 1], Math.Max(length - 1, 1));
        Series<T>? self = null;
        self = new(algebra, order =>
            order == 0 ? first : algebra.Apply(Operation.Multiply, negated, tail.ProductAt(self!, order - 1))
        );
        return self;
    }

    private Series<T> Termwise(Operation operation, Series<T> other) =>
        new(algebra, order => algebra.Apply(operation, this[order], other[order]), Math.Max(length, other.Length));

    private T ProductAt(Series<T> other, int order)
    {
        int first = Math.Max(0, order - other.Length + 1);
        int last = Math.Min(order, length - 1);
        _ = this[last];
        _ = other[order - first];
        return algebra.Convolve(
            CollectionsMarshal.AsSpan(known)[first..(last + 1)],
            CollectionsMarshal.AsSpan(other.known)[(order - last)..(order - first + 1)]
        );
    }
}
