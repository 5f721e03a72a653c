using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Certode.Arbitrary.Packed;

/// <summary>The choice of vector width, and the layout that serves every width.</summary>
internal static class Simd
{
    /// <summary>Rows of lanes are padded with zeros to a multiple of this.</summary>
    public const int Alignment = 8;

    /// <summary>Kernels skip the runtime's slow first tier.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // A field, because a method that asks the hardware itself cannot be compiled ahead of time.
    public static readonly bool IsWide = Avx512F.IsSupported;

    public static int Pad(int count) => (count + Alignment - 1) / Alignment * Alignment;
}
