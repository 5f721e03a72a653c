using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Certode.Arbitrary.Packed;

/// <summary>AVX2, Arm, or the runtime's software vectors.</summary>
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private readonly Vector<double> value = value;

    public static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Broadcast(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadWidened(float* source, out PortableLanes lower, out PortableLanes upper)
    {
        // A conversion straight from memory saves a shuffle.
        if (Avx.IsSupported && Width == Vector256<double>.Count)
        {
            lower = new(Avx.ConvertToVector256Double(Vector128.Load(source)).AsVector());
            upper = new(Avx.ConvertToVector256Double(Vector128.Load(source + Width)).AsVector());
            return;
        }

        Vector.Widen(Vector.Load(source), out var low, out var high);
        lower = new(low);
        upper = new(high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref PortableLanes sum, PortableLanes a, PortableLanes b) =>
        Unsafe.AsRef(in sum.value) = Vector.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Peak(PortableLanes peak, PortableLanes value) =>
        new(Vector.MaxNative(peak.value, Vector.Abs(value.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PortableLanes Reversed() =>
        new(
            Width == 2 ? Vector128.Shuffle(value.AsVector128(), Vector128.Create(1, 0L)).AsVector()
            : Width == 4 ? Vector256.Shuffle(value.AsVector256(), Vector256.Create(3, 2, 1, 0L)).AsVector()
            : Vector512.Shuffle(value.AsVector512(), Vector512.Create(7, 6, 5, 4, 3, 2, 1, 0L)).AsVector()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Total() => Vector.Sum(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Largest()
    {
        double largest = value[0];
        for (int i = 1; i < Width; i++)
            largest = double.MaxNative(largest, value[i]);
        return largest;
    }
}
