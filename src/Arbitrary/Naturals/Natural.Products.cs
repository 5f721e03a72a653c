using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Certode.Arbitrary;

internal static unsafe partial class Natural
{
    /// <summary>From this many limbs in the shorter factor, three half products are cheaper than four.</summary>
    private const int KaratsubaLimbs = 48;

    /// <summary>
    /// From this many, a whole product by Karatsuba's method is cheaper than its upper half by columns.
    /// </summary>
    private const int WholeProductLimbs = 400;

    /// <summary>The upper limb of a product. With the lower taken apart, neither passes through memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong High(ulong a, ulong b) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);

    /// <summary>value ×= factor. Returns the carry.</summary>
    [MethodImpl(Kernel)]
    public static ulong MultiplyByLimb(Span<ulong> value, ulong factor)
    {
        ulong carry = 0;
        foreach (ref ulong limb in value)
        {
            ulong low = (limb * factor) + carry;
            carry = High(factor, limb) + Flag(low < carry);
            limb = low;
        }

        return carry;
    }

    /// <summary>sum += term × factor, on as many limbs as the term has. Returns the carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AddMultiple(Span<ulong> sum, ReadOnlySpan<ulong> term, ulong factor)
    {
        ulong carry = 0;
        sum = sum[..term.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            ulong limb = term[i];
            ulong low = limb * factor;
            ulong partial = sum[i] + low;
            ulong high = High(factor, limb) + Flag(partial < low);
            partial += carry;
            carry = high + Flag(partial < carry);
            sum[i] = partial;
        }

        return carry;
    }

    /// <summary>The product, in exactly as many limbs as both factors have, and apart from them.</summary>
    public static void Multiply(Span<ulong> product, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(product.Length, a.Length + b.Length);
        if (Math.Min(a.Length, b.Length) < KaratsubaLimbs)
        {
            SumColumns(product, a, b);
        }
        else if (a.Length >= b.Length)
        {
            MultiplyByHalves(product, a, b);
        }
        else
        {
            MultiplyByHalves(product, b, a);
        }
    }

    /// <summary>
    /// (N1) The leading limbs of the product, apart from the factors. They fall short of it by less than the shorter
    /// factor's length times one unit of their second lowest limb.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyLeading(Span<ulong> leading, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        if (Math.Min(a.Length, b.Length) < WholeProductLimbs)
        {
            SumColumns(leading, a, b);
        }
        else
        {
            TakeFromWholeProduct(leading, a, b);
        }
    }

    private static void TakeFromWholeProduct(Span<ulong> leading, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        ulong[] product = new ulong[a.Length + b.Length];
        Multiply(product, a, b);
        product.AsSpan(product.Length - leading.Length).CopyTo(leading);
    }

    /// <summary>Karatsuba's method, for a first factor that is not the shorter.</summary>
    private static void MultiplyByHalves(Span<ulong> product, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        int half = (a.Length + 1) / 2;
        int room = (4 * half) + 4;
        Span<ulong> scratch = room <= StackLimbs ? stackalloc ulong[room] : new ulong[room];
        if (b.Length <= half)
        {
            Span<ulong> upper = scratch[..(a.Length - half + b.Length)];
            Multiply(upper, a[half..], b);
            Multiply(product[..(half + b.Length)], a[..half], b);
            product[(half + b.Length)..].Clear();
            Add(product[half..], upper);
            return;
        }

        Span<ulong> left = SumOfHalves(scratch[..(half + 1)], a);
        Span<ulong> right = SumOfHalves(scratch.Slice(half + 1, half + 1), b);
        Span<ulong> middle = scratch[((2 * half) + 2)..];
        Multiply(middle, left, right);
        Multiply(product[..(2 * half)], a[..half], b[..half]);
        Multiply(product[(2 * half)..], a[half..], b[half..]);
        Subtract(middle, product[..(2 * half)]);
        Subtract(middle, product[(2 * half)..]);
        Add(product[half..], middle[..Length(middle)]);
    }

    private static Span<ulong> SumOfHalves(Span<ulong> sum, ReadOnlySpan<ulong> value)
    {
        int half = sum.Length - 1;
        value[..half].CopyTo(sum);
        sum[half] = Add(sum[..half], value[half..]);
        return sum;
    }

    /// <summary>
    /// Adds up the products a_i b_j of each of the leading columns i + j, as many as the result has limbs.
    /// </summary>
    [MethodImpl(Kernel)]
    private static void SumColumns(Span<ulong> result, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        nint column = a.Length + b.Length - result.Length;
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        fixed (
            ulong* first = a,
                second = b
        )
        {
            bool isSquare = a == b;
            Accumulator sum = default;
            foreach (ref ulong limb in result)
            {
                nint skipped = Math.Max(0, column - b.Length + 1);
                ulong* left = first + skipped;
                ulong* right = second + (column - skipped);
                if (isSquare)
                {
                    // Each product off the diagonal stands in the column twice.
                    Accumulator half = default;
                    for (; left < right; left++, right--)
                    {
                        half.AddProduct(*left, *right);
                    }

                    sum.AddTwice(half);
                    if (left == right)
                    {
                        sum.AddProduct(*left, *left);
                    }
                }
                else
                {
                    for (ulong* end = first + Math.Min(a.Length, column + 1); left < end; left++, right--)
                    {
                        sum.AddProduct(*left, *right);
                    }
                }

                limb = sum.TakeLowest();
                column++;
            }
        }
    }

    /// <summary>Three limbs, which hold the sum of any column.</summary>
    public struct Accumulator
    {
        private ulong low;
        private ulong middle;
        private ulong high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProduct(ulong a, ulong b)
        {
            // The upper limb of a product is at most B − 2, so it has room for a carry.
            ulong lower = a * b;
            low += lower;
            ulong upper = High(a, b) + Flag(low < lower);
            middle += upper;
            high += Flag(middle < upper);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTwice(Accumulator term)
        {
            ulong lower = term.low << 1;
            ulong upper = Join(term.middle, term.low, 1);
            low += lower;
            ulong carry = Flag(low < lower);
            middle += carry;
            high += Flag(middle < carry);
            middle += upper;
            high += Flag(middle < upper) + Join(term.high, term.middle, 1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong TakeLowest()
        {
            ulong lowest = low;
            low = middle;
            middle = high;
            high = 0;
            return lowest;
        }
    }
}
