namespace Certode.Arbitrary.Packed;

/// <summary>
/// The scratch and the threads of one caller's matrix products. Blocks of rows are exact and disjoint, so a result
/// does not depend on which thread took which.
/// </summary>
internal sealed unsafe class ProductWorkspace : IDisposable
{
    // Below this many multiply-adds, waking another core costs more than it saves.
    private const long SharedWork = 300_000;

    private readonly Action<int> runBlock;
    private AlignedBuffer<double>? pairs;
    private PackedMatrix? matrix;
    private TileKernel.TileShape shape;
    private double** targets;
    private int vectors;

    public ProductWorkspace(int threads)
    {
        Team = new ThreadTeam(threads);
        runBlock = block => matrix!.MultiplyBlock(block, shape, pairs!.Pointer, targets, vectors);
    }

    public ThreadTeam Team { get; }

    public void Dispose() => Team.Dispose();

    internal double* Pairs(int length)
    {
        if (pairs is null || pairs.Length < length) pairs = new AlignedBuffer<double>(length);
        return pairs.Pointer;
    }

    internal void Run(PackedMatrix matrix, int blocks, TileKernel.TileShape shape, double** targets, int vectors)
    {
        (this.matrix, this.shape, this.vectors) = (matrix, shape, vectors);
        this.targets = targets;
        Team.For(blocks, runBlock, share: 2L * vectors * matrix.Rows * shape.Columns * shape.Depth >= SharedWork);
    }
}
