using System.Collections;

namespace Certode.Adjoint;

/// <summary>One value for each of some named quantities, found by position or by name.</summary>
/// <typeparam name="T">The kind of value.</typeparam>
public sealed class NamedValues<T> : IReadOnlyList<T>
{
    private readonly T[] values;

    internal NamedValues(IReadOnlyList<string> names, T[] values)
    {
        Names = names;
        this.values = values;
    }

    /// <summary>The names, in the order of the values.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <inheritdoc/>
    public T this[int index] => values[index];

    /// <summary>The value with this name, in any letter case.</summary>
    /// <exception cref="KeyNotFoundException">There is no such name.</exception>
    public T this[string name] =>
        IndexOf(name) is >= 0 and int index
            ? values[index]
            : throw new KeyNotFoundException($"There is no '{name}' among: {string.Join(", ", Names)}.");

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => values.GetEnumerator();

    internal int IndexOf(string name)
    {
        for (int index = 0; index < values.Length; index++)
        {
            if (string.Equals(Names[index], name, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        return -1;
    }
}
