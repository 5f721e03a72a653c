using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>
/// The series of a tape's outputs, for series of the state and the time (docs/internals/sets.md, N1).
/// </summary>
internal sealed class TapeSeries<T>
{
    private readonly Tape tape;
    private readonly Series<T>[] results;
    private int expanded;

    public TapeSeries(Tape tape, IReadOnlyList<Series<T>> state, Series<T> time)
    {
        this.tape = tape;
        results = new Series<T>[tape.Instructions.Length];
        for (int index = 0; index < results.Length; index++)
        {
            (Operation operation, int left, int right) = tape.Instructions[index];
            results[index] = operation switch
            {
                Operation.Constant => Series<T>.Polynomial(time.Algebra, time.Algebra.Constant(tape, left)),
                Operation.Variable => state[left],
                Operation.Time => time,
                _ => SeriesFunctions.Apply(operation, results[left], results[right]),
            };
            _ = results[index][0];
        }
    }

    /// <summary>One coefficient of one output.</summary>
    public T this[int output, int order]
    {
        get
        {
            // Going through the tape in its order keeps the recursion shallow, however long the tape is.
            while (expanded < order)
            {
                expanded++;
                foreach (Series<T> result in results)
                {
                    _ = result[expanded];
                }
            }

            return results[tape.Outputs[output]][order];
        }
    }

    /// <summary>
    /// The Taylor series of the solution of u′ = f(u, t) through a state, given t as a series of slope one.
    /// </summary>
    public static Series<T>[] Solution(Tape slopes, IReadOnlyList<T> start, Series<T> time)
    {
        IAlgebra<T> algebra = time.Algebra;
        TapeSeries<T>? derivative = null;
        Series<T> Component(T first, int row) =>
            new(algebra, order => order == 0 ? first : algebra.Scale(derivative![row, order - 1], 1, order));
        Series<T>[] state = [.. start.Select(Component)];
        derivative = new(slopes, state, time);
        return state;
    }
}
