using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// An immutable matrix with the digits and the single radius of a <see cref="PackedVector"/>. Digits are stored as
/// floats, in the order in which a product streams them: [block of rows][limb][column][row].
/// </summary>
internal sealed unsafe class PackedMatrix
{
    // A top limb this small is folded into the next one, so that it costs no pass over the matrix.
    private const double SmallDigit = 15;

    // So many digits of a block of rows stay in the cache while every pass meets them.
    private const int CachedDigits = 1 << 13;

    private readonly AlignedBuffer<float> digits;
    private readonly long top;
    private readonly double leadingDigit;
    private readonly Magnitude rowSum;

    public PackedMatrix(int rows, ReadOnlySpan<PackedVector> columns, int limbs)
    {
        (Rows, Columns, Limbs, top) = (rows, columns.Length, limbs, CommonTop(columns));
        digits = new AlignedBuffer<float>(checked(Blocks * limbs * Columns * TileKernel.Rows));
        for (int j = 0; j < Columns; j++)
        {
            PackedVector column = columns[j];
            ArgumentOutOfRangeException.ThrowIfLessThan(column.Count, rows);
            int kept = column.LimbsWithin(top, limbs, out Magnitude error);
            for (int k = 0; k < kept; k++)
                CopyPlane(column.Plane(k), (int)(top - column.Top) + k, j);
            Radius = Magnitude.Max(Radius, error);
            rowSum += column.UpperMagnitude;
            leadingDigit = Math.Max(leadingDigit, column.MidpointMagnitude.ToDouble(top * LimbBits));
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Limbs { get; }

    public Magnitude Radius { get; }

    public long Bytes => (long)digits.Length * sizeof(float);

    private int Blocks => (Rows + TileKernel.Rows - 1) / TileKernel.Rows;

    /// <summary>
    /// outputs[k] encloses this × inputs[k], to at least <paramref name="limbs"/> limbs of its largest term.
    /// </summary>
    public void Multiply(
        ReadOnlySpan<PackedVector> inputs,
        ReadOnlySpan<PackedVector> outputs,
        int limbs,
        ProductWorkspace workspace
    )
    {
        for (int first = 0; first < inputs.Length; first += TileKernel.MaxVectors)
        {
            int count = Math.Min(TileKernel.MaxVectors, inputs.Length - first);
            MultiplyGroup(inputs.Slice(first, count), outputs.Slice(first, count), limbs, workspace);
        }
    }

    /// <summary>Runs all passes of a batch on one block of rows, which so comes from memory once.</summary>
    internal void MultiplyBlock(int block, in ProductWorkspace.Batch batch, double* pairs)
    {
        int chunk = Math.Max(1, CachedDigits / (Columns * TileKernel.Rows));
        for (int first = 0; first < Math.Min(Limbs, batch.Planes - batch.First); first += chunk)
            MultiplyChunk(block, first, Math.Min(Limbs, first + chunk), batch, pairs);
    }

    /// <summary>The same for the matrix's limbs from the first to below the end.</summary>
    private void MultiplyChunk(int block, int first, int end, in ProductWorkspace.Batch batch, double* pairs)
    {
        int row = block * TileKernel.Rows,
            rows = Math.Min(TileKernel.Rows, batch.Stride - row);
        double** shifted = stackalloc double*[TileKernel.MaxVectors];
        for (int limb = batch.First; limb < batch.End; limb += 2, pairs += Columns * TileKernel.DigitsPerColumn)
        {
            for (int v = 0; v < batch.Vectors; v++)
                shifted[v] = batch.Targets[v] + ((limb + first) * (nint)batch.Stride) + row;
            int depth = Math.Min(end, batch.Planes - limb) - first;
            var shape = new TileKernel.TileShape(Columns, depth, batch.Stride, rows);
            TileKernel.Accumulate(Tile(block, first), shape, pairs, shifted, batch.Vectors);
        }
    }

    private float* Tile(int block, int limb) =>
        digits.Pointer + ((((nint)block * Limbs) + limb) * Columns * TileKernel.Rows);

    private void CopyPlane(double* plane, int limb, int column)
    {
        for (int row = 0; row < Rows; row += TileKernel.Rows)
        {
            float* target = Tile(row / TileKernel.Rows, limb) + (column * TileKernel.Rows);
            for (int i = 0, count = Math.Min(TileKernel.Rows, Rows - row); i < count; i++)
                target[i] = (float)plane[row + i];
        }
    }

    private void MultiplyGroup(
        ReadOnlySpan<PackedVector> inputs,
        ReadOnlySpan<PackedVector> outputs,
        int limbs,
        ProductWorkspace workspace
    )
    {
        int vectors = inputs.Length,
            planes = limbs,
            longest = 0,
            stride = outputs[0].Stride;
        int* folded = stackalloc int[TileKernel.MaxVectors];
        double** targets = stackalloc double*[TileKernel.MaxVectors];
        Magnitude* radii = stackalloc Magnitude[TileKernel.MaxVectors];
        double largestDigit = DigitBound;
        for (int v = 0; v < vectors; v++)
        {
            PackedVector input = inputs[v];
            if (input.Count < Columns || outputs[v].Count != Rows || input == outputs[v])
                throw new ArgumentException("The registers do not fit the matrix.", nameof(inputs));
            double peak = input.Limbs == 0 ? 0 : LimbKernels.Peak(input.Plane(0), input.Stride),
                merged = (peak * Radix) + DigitBound;
            folded[v] = input.Limbs > 1 && peak <= SmallDigit && PassBound(merged) <= Headroom ? 1 : 0;
            if (folded[v] == 1)
                largestDigit = Math.Max(largestDigit, merged);

            // Two small leading digits leave the product's first plane nearly empty.
            if (input.Limbs > 0 && (folded[v] == 1 ? merged : peak) * leadingDigit < DigitBound)
                planes = limbs + 1;
            longest = Math.Max(longest, input.Limbs - folded[v]);
            radii[v] = (rowSum * input.Radius) + (Radius * Magnitude.FromDouble(Columns) * input.MidpointMagnitude);
        }

        planes = Math.Min(planes, Limbs + longest - 1);
        RequireHeadroom(PassBound(largestDigit));
        for (int v = 0; v < vectors; v++)
            targets[v] = outputs[v].Begin(planes + 1, false);

        int end = Math.Min(longest, planes),
            first = 0,
            passLength = Columns * TileKernel.DigitsPerColumn;
        double* pairs = workspace.Pairs((end + 1) / 2 * passLength);
        double used = 0;
        for (int limb = 0; limb < end; limb += 2, largestDigit = DigitBound)
        {
            if ((used += PassBound(largestDigit)) > Headroom)
            {
                workspace.Run(this, Blocks, new(targets, vectors, stride, planes, first, limb));
                for (int v = 0; v < vectors; v++)
                    LimbKernels.Carry(targets[v] - stride, planes + 2, stride);
                (used, first) = (PassBound(largestDigit) + DigitBound, limb);
            }

            int depth = Math.Min(Limbs, planes - limb);
            for (int v = 0; v < vectors; v++)
            {
                double size = GatherPair(
                    inputs[v],
                    limb + folded[v],
                    limb == 0 && folded[v] == 1,
                    pairs + ((limb - first) / 2 * passLength) + (2 * v)
                );

                // (K6) The matrix's limbs past the depth meet this pair in every column.
                if (depth < Limbs)
                    radii[v] +=
                        Tail(top - depth)
                        * Magnitude.FromDouble(size * Columns, (inputs[v].Top - folded[v] - limb) * LimbBits);
            }
        }

        workspace.Run(this, Blocks, new(targets, vectors, stride, planes, first, end));
        for (int v = 0; v < vectors; v++)
        {
            int taken = folded[v] + planes + (planes & 1);
            if (taken < inputs[v].Limbs)
                radii[v] += Tail(top) * Magnitude.FromDouble(Columns) * Tail(inputs[v].Top - taken);
            outputs[v].Finish(planes + 1, top + inputs[v].Top - folded[v], radii[v], limbs + 2);
        }

        GC.KeepAlive(this);
    }

    /// <summary>The most that one pass adds to a plane, when the pair's upper digit is at most this.</summary>
    private double PassBound(double upperDigit) => Columns * DigitBound * (upperDigit + DigitBound);

    /// <summary>
    /// Copies two limbs of each column's input, and returns a bound on their value in units of the upper one.
    /// </summary>
    private double GatherPair(PackedVector input, int limb, bool withLimbAbove, double* pairs)
    {
        double* upper = input.Plane(limb),
            lower = input.Plane(limb + 1);
        bool hasUpper = limb < input.Limbs,
            hasLower = limb + 1 < input.Limbs;
        for (int j = 0; j < Columns; j++, pairs += TileKernel.DigitsPerColumn)
        {
            pairs[0] =
                withLimbAbove ? (upper[j - input.Stride] * Radix) + upper[j]
                : hasUpper ? upper[j]
                : 0;
            pairs[1] = hasLower ? lower[j] : 0;
        }

        return hasUpper
            ? LimbKernels.Peak(
                withLimbAbove ? upper - input.Stride : upper,
                withLimbAbove ? Radix : 0,
                upper,
                input.Stride
            ) + 1
            : 0;
    }
}
