using System.Buffers;

namespace Certode.Intervals;

/// <summary>Room for doubles with any contents: on the caller's stack if that suffices, or else from a pool.</summary>
internal readonly ref struct Scratch
{
    private readonly double[]? rented;

    public Scratch(int length, Span<double> stack = default)
    {
        rented = length <= stack.Length ? null : ArrayPool<double>.Shared.Rent(length);
        Span = rented is null ? stack[..length] : rented.AsSpan(0, length);
    }

    public Span<double> Span { get; }

    public void Dispose()
    {
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }
}
