namespace Certode.Arbitrary.Packed;

/// <summary>An immutable matrix of doubles, laid out to be applied to several vectors at once.</summary>
internal sealed class LaneTable
{
    private readonly AlignedBuffer<double> entries;

    public LaneTable(int rows, int columns, Func<int, int, double> entry)
    {
        (Stride, Columns) = (Simd.Pad(rows), columns);
        entries = new AlignedBuffer<double>(Stride * columns);
        Span<double> target = entries.Span;
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
                target[((i & ~7) * columns) + (j * 8) + (i & 7)] = entry(i, j);
        }
    }

    /// <summary>The distance between output vectors: the rows, padded.</summary>
    public int Stride { get; }

    public int Columns { get; }

    public void Apply(ReadOnlySpan<double> inputs, int inputStride, Span<double> outputs, int vectors) =>
        LaneMath.Transform(entries.Span, Stride, Columns, inputs, inputStride, outputs, vectors);
}
