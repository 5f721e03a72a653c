using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Search.Blocks;

/// <summary>
/// An order in which to eliminate the variables of a sparse pattern with little fill, by Markowitz's rule on the diagonal.
/// Each place that is or becomes non-zero has a number: the diagonal's come first.
/// </summary>
internal sealed class EliminationPlan
{
    private readonly Dictionary<long, int> places = [];
    private readonly List<int>[] rows;
    private readonly List<int>[] columns;
    private readonly List<Pivot> pivots = [];

    /// <summary>Plans until the products of two blocks pass a limit.</summary>
    public EliminationPlan(int size, JacobianEntry[] entries, long mostProducts)
    {
        Size = size;
        rows = new List<int>[size];
        columns = new List<int>[size];
        for (int variable = 0; variable < size; variable++)
        {
            rows[variable] = [];
            columns[variable] = [];
            Place(variable, variable);
        }

        Entries = entries;
        EntryPlaces = Array.ConvertAll(entries, entry => Place(entry.Row, entry.Column));
        bool[] isDone = new bool[size];
        while (pivots.Count < size)
        {
            int variable = Cheapest(isDone);
            Products += (long)(columns[variable].Count + 1) * (rows[variable].Count + 1);
            if (Products > mostProducts)
            {
                return;
            }

            pivots.Add(Eliminate(variable));
            isDone[variable] = true;
        }
    }

    public int Size { get; }

    public JacobianEntry[] Entries { get; }

    /// <summary>The place of each entry.</summary>
    public int[] EntryPlaces { get; }

    public int PlaceCount => places.Count;

    /// <summary>About the products of two blocks that a factorisation takes.</summary>
    public long Products { get; }

    public bool IsComplete => pivots.Count == Size;

    public IReadOnlyList<Pivot> Pivots => pivots;

    private int Place(int row, int column)
    {
        long key = (long)row * Size + column;
        if (places.TryGetValue(key, out int place))
        {
            return place;
        }

        if (row != column)
        {
            rows[row].Add(column);
            columns[column].Add(row);
        }

        places.Add(key, places.Count);
        return places.Count - 1;
    }

    private int Cheapest(bool[] isDone)
    {
        int best = -1;
        long least = long.MaxValue;
        for (int variable = 0; variable < Size; variable++)
        {
            long fill = (long)rows[variable].Count * columns[variable].Count;
            if (!isDone[variable] && fill < least)
            {
                (best, least) = (variable, fill);
            }
        }

        return best;
    }

    private Pivot Eliminate(int variable)
    {
        int[] below = [.. columns[variable]];
        int[] right = [.. rows[variable]];
        List<int> updates = [];
        foreach (int row in below)
        {
            rows[row].Remove(variable);
            foreach (int column in right)
            {
                updates.Add(Place(row, column));
            }
        }

        foreach (int column in right)
        {
            columns[column].Remove(variable);
        }

        return new Pivot(
            variable,
            below,
            Array.ConvertAll(below, row => Place(row, variable)),
            right,
            Array.ConvertAll(right, column => Place(variable, column)),
            [.. updates]
        );
    }

    /// <summary>The elimination of one variable.</summary>
    /// <param name="Variable">The variable, which is also the place of its diagonal block.</param>
    /// <param name="Rows">The later equations that hold it.</param>
    /// <param name="Lower">Its place in each of those.</param>
    /// <param name="Columns">The later variables in its equation.</param>
    /// <param name="Upper">The place of each of those.</param>
    /// <param name="Updates">The place where each row meets each column, row by row.</param>
    internal sealed record Pivot(int Variable, int[] Rows, int[] Lower, int[] Columns, int[] Upper, int[] Updates);
}
