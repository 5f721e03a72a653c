using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Proof.Tables;

/// <summary>Encloses the lowest nodes of a method, and the Legendre polynomials there.</summary>
/// <remarks>The inequalities are those of docs/internals/tables-and-functions.md.</remarks>
internal sealed class NodeFinder
{
    private const int GuessBits = 46;

    private readonly Method method;
    private readonly CancellationToken token;
    private readonly PackedFunctions functions;
    private readonly PackedVector nodes;
    private readonly PackedVector one;
    private readonly PackedVector step;
    private readonly PackedVector scratch;

    private NodeFinder(Method method, int count, CancellationToken token)
    {
        this.token = token;
        this.method = method;
        functions = new PackedFunctions(count);
        nodes = new PackedVector(count);
        one = new PackedVector(count);
        step = new PackedVector(count);
        scratch = new PackedVector(count);
        one.SetInteger(1);
    }

    /// <summary>
    /// P_0 to P_m at the lowest <paramref name="count"/> nodes, which are all m of them or, for a symmetric method,
    /// the lower half rounded up. P_1 is the nodes themselves.
    /// </summary>
    public static PackedVector[] Legendre(Method method, int count, int limbs, CancellationToken token = default)
    {
        // A radius grows by up to 1 + sqrt 2 a degree in the recurrence: once in the proof, once in the values.
        int m = method.NodeCount;
        int guard = (((m * 13) / 10) / PackedVector.LimbBits) + 3;
        var finder = new NodeFinder(method, count, token);
        finder.Refine((limbs + guard) * PackedVector.LimbBits);
        finder.Prove(limbs + (2 * guard));

        var values = new PackedVector[m + 1];
        finder.Recur(limbs + guard, keepRadius: true, values);
        return values;
    }

    /// <summary>All m nodes from the lowest ones.</summary>
    public static PackedVector Mirror(PackedVector lowest, int m, int limbs)
    {
        var all = new PackedVector(m);
        if (lowest.Count == m)
        {
            all.Set(lowest, limbs);
            return all;
        }

        var zero = new PackedVector(lowest.Count);
        zero.SetZero();
        all.SetUnfolded(zero, lowest, limbs);
        return all;
    }

    private void Refine(int bits)
    {
        if (bits <= GuessBits)
        {
            nodes.SetApproximately(NodeGuess.Lowest(method, nodes.Count), 0, PackedVector.LimbsFor(53));
            return;
        }

        // A Newton step squares the error and multiplies it by about m^2.
        Refine((bits / 2) + int.Log2(method.NodeCount) + 3);
        int limbs = PackedVector.LimbsFor(bits) + 2;
        FindNewtonStep(limbs, keepRadius: false, stepLimbs: (limbs / 2) + 2);
        nodes.SetDifference(nodes, step, limbs);
        nodes.DropRadius();
    }

    /// <summary>(T1): disjoint discs of radius m |p / p'| hold one root each.</summary>
    private void Prove(int limbs)
    {
        int m = method.NodeCount;
        FindNewtonStep(limbs, keepRadius: true, stepLimbs: 4);
        step.SetMultiple(step, m, 4);
        nodes.Widen(step.UpperMagnitude);

        PackedVector all = Mirror(nodes, m, limbs);
        bool disjoint = all.IsFinite;
        if (m > 1)
        {
            var gaps = new PackedVector(m - 1);
            var lower = new PackedVector(m - 1);
            gaps.SetLanes(all, 1);
            lower.SetLanes(all, 0);
            gaps.SetDifference(gaps, lower, limbs);
            disjoint = gaps.IsPositive();
        }

        if (!disjoint)
        {
            throw new InvalidOperationException($"The nodes of {method} could not be separated.");
        }
    }

    /// <summary>Sets the step to p / p' by (T2).</summary>
    private void FindNewtonStep(int limbs, bool keepRadius, int stepLimbs)
    {
        int m = method.NodeCount;
        (PackedVector older, PackedVector old, PackedVector last) = Recur(limbs, keepRadius, []);
        switch (method.Family)
        {
            case MethodFamily.ContinuousGauss:
                scratch.SetProduct(nodes, nodes, stepLimbs);
                scratch.SetDifference(one, scratch, stepLimbs);
                step.SetProduct(last, scratch, stepLimbs);
                scratch.SetProduct(nodes, last, stepLimbs);
                scratch.SetDifference(old, scratch, stepLimbs);
                scratch.SetMultiple(scratch, m, stepLimbs);
                break;
            case MethodFamily.ContinuousLobatto:
                step.SetDifference(last, older, limbs);
                scratch.SetMultiple(old, (2 * m) - 1, stepLimbs);
                break;
            default:
                scratch.SetSum(one, nodes, stepLimbs);
                step.SetDifference(last, old, limbs);
                step.SetProduct(step, scratch, stepLimbs);
                scratch.SetSum(last, old, stepLimbs);
                scratch.SetMultiple(scratch, m, stepLimbs);
                break;
        }

        functions.Reciprocal(scratch, scratch, stepLimbs);
        step.SetProduct(step, scratch, stepLimbs);
    }

    /// <summary>
    /// P_{m-2}, P_{m-1} and P_m at the nodes. Every degree is kept if <paramref name="values"/> has room.
    /// </summary>
    private (PackedVector Older, PackedVector Old, PackedVector Last) Recur(
        int limbs,
        bool keepRadius,
        PackedVector[] values
    )
    {
        PackedVector older = new(nodes.Count),
            old = new(nodes.Count),
            last = new(nodes.Count);
        older.SetZero();
        old.SetInteger(1);
        last.Set(nodes, limbs);
        for (int k = 1; ; k++)
        {
            token.ThrowIfCancellationRequested();
            if (values.Length > 0)
            {
                (values[k - 1], values[k]) = (old, last);
            }

            if (k == method.NodeCount)
            {
                return (older, old, last);
            }

            // (k + 1) P_{k+1} = (2k + 1) x P_k - k P_{k-1}
            PackedVector next = values.Length > 0 ? new PackedVector(nodes.Count) : older;
            scratch.SetProduct(nodes, last, limbs);
            scratch.SetMultiple(scratch, (2 * k) + 1, limbs);
            next.SetMultiple(old, k, limbs);
            next.SetDifference(scratch, next, limbs);
            next.SetQuotient(next, k + 1, limbs);
            if (!keepRadius)
            {
                next.DropRadius();
            }

            (older, old, last) = (old, last, next);
        }
    }
}
