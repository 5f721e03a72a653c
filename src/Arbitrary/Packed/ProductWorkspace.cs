namespace Certode.Arbitrary.Packed;

/// <summary>
/// The scratch and the threads of one caller's matrix products. Blocks of rows are exact and disjoint, so a result
/// does not depend on which thread took which.
/// </summary>
internal sealed unsafe class ProductWorkspace : IDisposable
{
    // Below this many multiply-adds, waking another core costs more than it saves.
    private const long SharedWork = 500_000;

    private readonly Action<int> runBlock;
    private AlignedBuffer<double>? pairs;
    private PackedMatrix? matrix;
    private Batch batch;

    public ProductWorkspace(int threads)
        : this(new ThreadTeam(threads)) { }

    private ProductWorkspace(ThreadTeam team)
    {
        Team = team;
        runBlock = block => matrix!.MultiplyBlock(block, batch, pairs!.Pointer);
    }

    public ThreadTeam Team { get; }

    /// <summary>
    /// Ends a product, or a table that is being built, with an exception. At thousands of digits those take seconds.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Other scratch with the same threads. It ends with this one.</summary>
    public ProductWorkspace Twin() => new(Team) { Cancellation = Cancellation };

    public void Dispose() => Team.Dispose();

    internal double* Pairs(int length)
    {
        if (pairs is null || pairs.Length < length)
            pairs = new AlignedBuffer<double>(length);
        return pairs.Pointer;
    }

    internal void Run(PackedMatrix matrix, int blocks, Batch batch)
    {
        Cancellation.ThrowIfCancellationRequested();
        (this.matrix, this.batch) = (matrix, batch);
        long depth = Math.Min(matrix.Limbs, batch.Planes - ((batch.First + batch.End) / 2));
        Team.For(
            blocks,
            runBlock,
            share: (batch.End - batch.First) * depth * batch.Vectors * matrix.Rows * matrix.Columns >= SharedWork
        );
    }

    /// <summary>
    /// The passes over the inputs' limbs from First to below End, two at a time, into targets of so many planes.
    /// </summary>
    internal readonly struct Batch(double** targets, int vectors, int stride, int planes, int first, int end)
    {
        public double** Targets { get; } = targets;

        public int Vectors { get; } = vectors;

        public int Stride { get; } = stride;

        public int Planes { get; } = planes;

        public int First { get; } = first;

        public int End { get; } = end;
    }
}
