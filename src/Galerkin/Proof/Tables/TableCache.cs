using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Proof.Tables;

/// <summary>Keeps the tables used most recently. What it returns never depends on what it holds.</summary>
/// <param name="capacityBytes">The memory to stay within; the newest tables are kept whatever their size.</param>
internal sealed class TableCache(long capacityBytes)
{
    /// <summary>Above this degree, tables deeper than asked for would cost seconds.</summary>
    private const int HighestPresizedDegree = 320;

    private const int LowestRung = 6;

    /// <summary>Tables of this size take seconds to build.</summary>
    private const long LargeBytes = 24L << 20;

    private readonly List<Entry> entries = [];

    /// <summary>The precision at which tables are built for a request.</summary>
    public static int Rung(Method method, int limbs)
    {
        // A degree is usually chosen for up to degree / 0.55 digits, or 6.04 bits for each degree.
        int usual = method.Degree <= HighestPresizedDegree ? PackedVector.LimbsFor(method.Degree * 604 / 100) + 3 : 0;
        int rung = Math.Max(usual, LowestRung);
        while (rung < limbs)
        {
            rung += 2 + (rung / 4);
        }

        return rung;
    }

    public MethodTables Get(Method method, int limbs, ProductWorkspace? workspace)
    {
        Entry entry = Find(method, Rung(method, limbs));
        lock (entry)
        {
            if (entry.Tables is null)
            {
                using ProductWorkspace? own = workspace is null ? new ProductWorkspace(1) : null;
                CollectAround(entry);
                entry.Tables = new MethodTables(method, entry.Limbs, workspace ?? own!);
                CollectAround(entry);
            }

            return entry.Tables;
        }
    }

    // A build leaves several times the tables' size in pinned scratch, which the collector would keep for long.
    private static void CollectAround(Entry entry)
    {
        if (entry.Bytes > LargeBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private Entry Find(Method method, int limbs)
    {
        lock (entries)
        {
            int index = entries.Count - 1;
            while (index >= 0 && !entries[index].Is(method, limbs))
            {
                index--;
            }

            Entry entry = index >= 0 ? entries[index] : new Entry(method, limbs);
            if (index >= 0)
            {
                entries.RemoveAt(index);
            }

            long bytes = entry.Bytes;
            int evicted = entries.Count;
            while (evicted > 0 && (bytes += entries[evicted - 1].Bytes) <= capacityBytes)
            {
                evicted--;
            }

            entries.RemoveRange(0, evicted);
            entries.Add(entry);
            return entry;
        }
    }

    private sealed class Entry(Method method, int limbs)
    {
        public int Limbs { get; } = limbs;

        public long Bytes { get; } = MethodTables.EstimateBytes(method, limbs);

        public MethodTables? Tables { get; set; }

        public bool Is(Method other, int otherLimbs) =>
            other.Degree == method.Degree && other.Family == method.Family && otherLimbs == Limbs;
    }
}
