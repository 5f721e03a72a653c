using System.Runtime.InteropServices;
using Certode.Arbitrary;

namespace Certode.Benchmarks;

/// <summary>
/// The few calls of Arb that the benchmark needs, from Debian's libflint-arb-dev. Nothing is ever freed.
/// </summary>
internal static unsafe partial class Arb
{
    private const string Library = "flint-arb";

    /// <summary>The size of an arb_t. One that is all zeros is the number zero.</summary>
    private const int Bytes = 48;

    /// <summary>Asks for every digit of the midpoint, right or not.</summary>
    private const int AllDigits = 1;

    public static nint Create(Ball value)
    {
        nint ball = (nint)NativeMemory.AllocZeroed(Bytes);
        return SetText(ball, $"[{value}]", value.Precision) == 0
            ? ball
            : throw new FormatException($"Arb refuses {value}.");
    }

    public static Ball Read(nint ball, int bits) =>
        Ball.Parse(Marshal.PtrToStringUTF8(Text(ball, (bits / 3) + 10, AllDigits)));

    [LibraryImport(Library, EntryPoint = "arb_mul"), SuppressGCTransition]
    public static partial void Multiply(nint result, nint x, nint y, nint bits);

    [LibraryImport(Library, EntryPoint = "arb_div"), SuppressGCTransition]
    public static partial void Divide(nint result, nint x, nint y, nint bits);

    [LibraryImport(Library, EntryPoint = "arb_exp"), SuppressGCTransition]
    public static partial void Exp(nint result, nint x, nint bits);

    [LibraryImport(Library, EntryPoint = "arb_sin"), SuppressGCTransition]
    public static partial void Sin(nint result, nint x, nint bits);

    [LibraryImport(Library, EntryPoint = "arb_set_str", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetText(nint result, string text, nint bits);

    [LibraryImport(Library, EntryPoint = "arb_get_str")]
    private static partial nint Text(nint ball, nint digits, nuint flags);
}
