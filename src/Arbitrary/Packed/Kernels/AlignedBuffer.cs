using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Certode.Arbitrary.Packed;

/// <summary>Zeroed memory that starts on a cache line and never moves. It lives as long as this object.</summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private const int LineBytes = 64;
    private readonly T[] memory;
    private readonly int offset;

    public AlignedBuffer(int length)
    {
        memory = GC.AllocateArray<T>(checked(length + (LineBytes / sizeof(T))), pinned: true);
        var first = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory));
        offset = (int)(-(long)first & (LineBytes - 1)) / sizeof(T);
        Pointer = first + offset;
        Length = length;
    }

    public T* Pointer { get; }

    public int Length { get; }

    public Span<T> Span => memory.AsSpan(offset, Length);
}
