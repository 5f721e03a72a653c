using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>A kind of number on which tapes and <see cref="Series{T}"/> can be evaluated.</summary>
internal interface IAlgebra<T>
{
    T Whole(int value);

    /// <summary>One of a tape's constants.</summary>
    T Constant(Tape tape, int index);

    T Apply(Operation operation, T left, T right);

    /// <summary>The derivative of this order of (e^x − 1) / x.</summary>
    T Exprel(T value, int order);

    /// <summary>value × numerator / denominator.</summary>
    T Scale(T value, int numerator, int denominator);

    /// <summary>The sum of left[j] × right[^(j + 1)], for two spans of one length that are not empty.</summary>
    T Convolve(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        T sum = Apply(Operation.Multiply, left[0], right[^1]);
        for (int index = 1; index < left.Length; index++)
        {
            sum = Apply(Operation.Add, sum, Apply(Operation.Multiply, left[index], right[^(index + 1)]));
        }

        return sum;
    }
}
