using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Certode.Adjoint.Proof.Models;

/// <summary>The monomials in some variables up to a degree, numbered by rising degree. Threads may share it.</summary>
internal sealed class Monomials
{
    private readonly int[] counts;
    private readonly byte[] powers;
    private readonly int[] lowered;
    private readonly bool[] even;

    // For each monomial, its products with the first so many, as far as the degree allows.
    private readonly int[][] products;

    public Monomials(int variables, int degree)
    {
        Variables = variables;
        Degree = degree;

        // A monomial is the text of its factors in order: "\0\0\2" is the square of the first variable times the third.
        List<string> all = [""];
        for (int index = 0; index < all.Count && all[index].Length < degree; index++)
        {
            for (int next = all[index].LastOrDefault(); next < variables; next++)
            {
                all.Add(all[index] + (char)next);
            }
        }

        counts = [.. Enumerable.Range(0, degree + 1).Select(most => all.Count(factors => factors.Length <= most))];
        Dictionary<string, int> numbers = all.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        powers = new byte[all.Count * variables];
        lowered = new int[powers.Length];
        int[] raised = new int[powers.Length];
        for (int term = 0; term < all.Count; term++)
        {
            foreach ((int place, char variable) in all[term].Index())
            {
                int lower = numbers[all[term].Remove(place, 1)];
                powers[term * variables + variable]++;
                lowered[term * variables + variable] = lower;
                raised[lower * variables + variable] = term;
            }
        }

        even = [.. all.Select(factors => factors.CountBy(factor => factor).All(power => power.Value % 2 == 0))];
        products = new int[all.Count][];
        products[0] = [.. Enumerable.Range(0, all.Count)];
        for (int term = 1; term < all.Count; term++)
        {
            int variable = all[term][0];
            int[] withoutVariable = products[Lowered(term, variable)][..Count(degree - all[term].Length)];
            products[term] = Array.ConvertAll(withoutVariable, product => raised[product * variables + variable]);
        }
    }

    public int Variables { get; }

    public int Degree { get; }

    /// <summary>How many monomials have at most this degree. Variable j is monomial j + 1.</summary>
    public int Count(int degree) => degree < 0 ? 0 : counts[degree];

    /// <summary>The power of each variable in a monomial.</summary>
    public ReadOnlySpan<byte> Powers(int term) => powers.AsSpan(term * Variables, Variables);

    /// <summary>Whether all its powers are even, so that a monomial is never negative.</summary>
    public bool IsEven(int term) => even[term];

    /// <summary>A monomial over one of its factors.</summary>
    public int Lowered(int term, int variable) => lowered[term * Variables + variable];

    /// <summary>
    /// Adds a product of polynomials, as far as the sum has room, with one rounding for each pair of terms.
    /// </summary>
    public void AddProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        int degree = DegreeOf(sum.Length);
        for (int term = 0, own = 0; term < Math.Min(left.Length, sum.Length); term++)
        {
            own += term == counts[own] ? 1 : 0;
            double factor = left[term];
            ReadOnlySpan<int> targets = products[term].AsSpan(0, Math.Min(counts[degree - own], right.Length));
            for (int other = 0; factor != 0 && other < targets.Length; other++)
            {
                ref double target = ref sum[targets[other]];
                target = Math.FusedMultiplyAdd(factor, right[other], target);
            }
        }
    }

    /// <summary>
    /// The same where each coefficient is a polynomial in time with eight terms. Higher powers of time are dropped.
    /// </summary>
    public void AddTimedProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        const int Orders = ModelSpace.TimeOrders;
        int degree = DegreeOf(sum.Length / Orders);
        Span<Vector256<double>> halves = MemoryMarshal.Cast<double, Vector256<double>>(sum);
        Span<double> padded = stackalloc double[Orders + 3];
        for (int term = 0, own = 0; term < Math.Min(left.Length, sum.Length) / Orders; term++)
        {
            own += term == counts[own] ? 1 : 0;
            ReadOnlySpan<double> factor = left.Slice(term * Orders, Orders);
            if (!factor.ContainsAnyExcept(0))
            {
                continue;
            }

            // lowK and highK are the two halves of the factor times the K-th power of time.
            factor.CopyTo(padded[3..]);
            Vector256<double> low0 = Load(padded[3..]),
                low1 = Load(padded[2..]),
                low2 = Load(padded[1..]),
                low3 = Load(padded);
            Vector256<double> high0 = Load(padded[7..]),
                high1 = Load(padded[6..]),
                high2 = Load(padded[5..]),
                high3 = Load(padded[4..]);
            ReadOnlySpan<int> targets = products[term].AsSpan(0, Math.Min(counts[degree - own], right.Length / Orders));
            for (int other = 0; other < targets.Length; other++)
            {
                ReadOnlySpan<double> by = right.Slice(other * Orders, Orders);
                ref Vector256<double> low = ref halves[2 * targets[other]];
                ref Vector256<double> high = ref halves[2 * targets[other] + 1];
                low = Add(Add(Add(Add(low, low0, by[0]), low1, by[1]), low2, by[2]), low3, by[3]);
                Vector256<double> partial = Add(
                    Add(Add(Add(high, high0, by[0]), high1, by[1]), high2, by[2]),
                    high3,
                    by[3]
                );
                high = Add(Add(Add(Add(partial, low0, by[4]), low1, by[5]), low2, by[6]), low3, by[7]);
            }
        }
    }

    /// <summary>The degree of a polynomial with so many terms.</summary>
    public int DegreeOf(int terms) =>
        Array.IndexOf(counts, terms) is >= 0 and int degree
            ? degree
            : throw new ArgumentException("No polynomial has so many terms.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ReadOnlySpan<double> values) => Vector256.Create(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Add(Vector256<double> sum, Vector256<double> vector, double factor) =>
        Vector256.FusedMultiplyAdd(vector, Vector256.Create(factor), sum);
}
