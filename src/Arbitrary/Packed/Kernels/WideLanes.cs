using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Certode.Arbitrary.Packed;

/// <summary>AVX-512, which the runtime's portable vector does not use by default.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = value;

    public static int Width => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadWidened(float* source, out WideLanes lower, out WideLanes upper)
    {
        lower = new(Avx512F.ConvertToVector512Double(Vector256.Load(source)));
        upper = new(Avx512F.ConvertToVector512Double(Vector256.Load(source + 8)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref WideLanes sum, WideLanes a, WideLanes b) =>
        Unsafe.AsRef(in sum.value) = Vector512.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Peak(WideLanes peak, WideLanes value) =>
        new(Vector512.MaxNative(peak.value, Vector512.Abs(value.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Reversed() => new(Vector512.Shuffle(value, Vector512.Create(7, 6, 5, 4, 3, 2, 1, 0L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Total() => Vector512.Sum(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Largest()
    {
        var four = Vector256.MaxNative(value.GetLower(), value.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }
}
