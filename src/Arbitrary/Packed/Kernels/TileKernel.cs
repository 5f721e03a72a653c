using System.Runtime.CompilerServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// The inner loop of <see cref="PackedMatrix"/>: 16 rows, limb after limb, times two limbs of up to three vectors.
/// Twelve accumulators fit the registers of AVX2 and keep two FMA units busy.
/// </summary>
[SkipLocalsInit]
internal static unsafe class TileKernel
{
    public const int Rows = 16;
    public const int MaxVectors = 3;

    /// <summary>The digits that one column of the matrix meets: two for each vector.</summary>
    public const int DigitsPerColumn = 2 * MaxVectors;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    /// <summary>
    /// Adds limb l of the tile times the digits to planes l and l + 1 of each target, for l below the depth.
    /// </summary>
    /// <param name="tile">Digits as [limb][column][row].</param>
    /// <param name="shape">
    /// The columns, the depth, the targets' stride, and the rows that the targets have here.
    /// </param>
    /// <param name="digits">The vectors' digits as [column][vector][limb].</param>
    /// <param name="targets">For each vector, the tile's first lane in plane 0.</param>
    /// <param name="vectors">How many vectors there are.</param>
    public static void Accumulate(float* tile, in TileShape shape, double* digits, double** targets, int vectors)
    {
        switch (vectors)
        {
            case 1:
                Dispatch<One>(tile, shape, digits, targets);
                break;
            case 2:
                Dispatch<Two>(tile, shape, digits, targets);
                break;
            default:
                Dispatch<Three>(tile, shape, digits, targets);
                break;
        }
    }

    private static void Dispatch<TCount>(float* tile, in TileShape shape, double* digits, double** targets)
        where TCount : struct, ICount
    {
        if (Simd.IsWide)
            Accumulate<WideLanes, TCount>(tile, shape, digits, targets);
        else
            Accumulate<PortableLanes, TCount>(tile, shape, digits, targets);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Accumulate<T, TCount>(float* tile, in TileShape shape, double* digits, double** targets)
        where T : unmanaged, ILanes<T>
        where TCount : struct, ICount
    {
        nint stride = shape.Stride,
            columns = shape.Columns;
        double* end = digits + (columns * DigitsPerColumn);
        for (nint limb = 0; limb < shape.Depth; limb++)
        {
            for (nint row = 0; row < shape.Rows; row += 2 * T.Width)
            {
                T a0 = default,
                    a1 = default,
                    a2 = default,
                    a3 = default,
                    a4 = default,
                    a5 = default;
                T b0 = default,
                    b1 = default,
                    b2 = default,
                    b3 = default,
                    b4 = default,
                    b5 = default;
                float* entry = tile + (limb * columns * Rows) + row;
                for (double* digit = digits; digit < end; digit += DigitsPerColumn, entry += Rows)
                {
                    T.LoadWidened(entry, out T lower, out T upper);
                    LaneMath.AddMultiples(lower, upper, digit[0], ref a0, ref b0);
                    LaneMath.AddMultiples(lower, upper, digit[1], ref a1, ref b1);
                    if (TCount.Value > 1)
                    {
                        LaneMath.AddMultiples(lower, upper, digit[2], ref a2, ref b2);
                        LaneMath.AddMultiples(lower, upper, digit[3], ref a3, ref b3);
                    }

                    if (TCount.Value > 2)
                    {
                        LaneMath.AddMultiples(lower, upper, digit[4], ref a4, ref b4);
                        LaneMath.AddMultiples(lower, upper, digit[5], ref a5, ref b5);
                    }
                }

                nint place = (limb * stride) + row;
                AddPair(targets[0] + place, stride, a0, a1);
                if (TCount.Value > 1)
                    AddPair(targets[1] + place, stride, a2, a3);
                if (TCount.Value > 2)
                    AddPair(targets[2] + place, stride, a4, a5);
                if (row + T.Width >= shape.Rows)
                    continue;
                place += T.Width;
                AddPair(targets[0] + place, stride, b0, b1);
                if (TCount.Value > 1)
                    AddPair(targets[1] + place, stride, b2, b3);
                if (TCount.Value > 2)
                    AddPair(targets[2] + place, stride, b4, b5);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair<T>(double* target, nint stride, T high, T low)
        where T : unmanaged, ILanes<T>
    {
        (T.Load(target) + high).Store(target);
        (T.Load(target + stride) + low).Store(target + stride);
    }

    internal readonly record struct TileShape(int Columns, int Depth, int Stride, int Rows);

    private struct One : ICount
    {
        public static int Value => 1;
    }

    private struct Two : ICount
    {
        public static int Value => 2;
    }

    private struct Three : ICount
    {
        public static int Value => 3;
    }
}
