using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Rewrites quotients so that they are analytic where they have a removable singularity, and can be enclosed where
/// they are steep. The labels are those of docs/internals/formulas.md.
/// </summary>
internal static class Quotients
{
    public static Node Divide(ExpressionGraph graph, Node x, Node y)
    {
        Monomial inverse = new Monomial(graph).Times(y, -1);
        bool isCleared = Fractions.Clear(graph, inverse, sign: -1);
        if (isCleared && x.HasDivisor && inverse.PowerOf(graph.Zero) == 0)
        {
            // (Q2) What the divisor's own divisors bring up may cancel those of the dividend.
            Monomial dividend = Monomial.Of(graph, x);
            Fractions.Clear(graph, dividend, sign: 1);
            if (dividend.Factors.Exists(factor => factor.Power < 0 && inverse.PowerOf(factor.Base) > 0))
            {
                Sigmoids.ReplaceDivisors(graph, inverse);
                Monomial quotient = dividend.Times(inverse, 1);
                TryCombine(graph, quotient);
                return quotient.ToNode();
            }
        }

        bool isRewritten =
            Sigmoids.ReplaceDivisors(graph, inverse) || isCleared || inverse.Factors.Exists(factor => factor.Power > 0);
        return Multiply(graph, x, isRewritten ? inverse.ToNode() : graph.Reciprocal(y));
    }

    public static Node Multiply(ExpressionGraph graph, Node x, Node y)
    {
        if (x.IsConstant || y.IsConstant)
        {
            return graph.Multiply(x, y);
        }

        Monomial product = Monomial.Of(graph, x).Times(y, 1);
        return TryCombine(graph, product) ? product.ToNode() : graph.Multiply(x, y);
    }

    /// <summary>Whether x is a positive constant over a power of an exact zero.</summary>
    public static bool IsPositiveOverZero(ExpressionGraph graph, Node x) =>
        x is { IsConstant: true, HasDivisor: true }
        && Monomial.Of(graph, x) is { Factors: [{ Power: < 0 } only] } quotient
        && only.Base == graph.Zero
        && KnownSign.Of(quotient.Scale) > 0;

    private static bool TryCombine(ExpressionGraph graph, Monomial product)
    {
        const int MaxRewrites = 8;
        int rewrites = 0;
        while (rewrites < MaxRewrites && (Rates.TryCancel(graph, product) || Sigmoids.TryMerge(graph, product)))
        {
            rewrites++;
        }

        return rewrites > 0;
    }
}
