namespace Certode.Equations.Proof.Graph;

/// <summary>(Q1) Brings sums over a common divisor, so that 1 / (1 + (k/c)^n) becomes c^n / (c^n + k^n).</summary>
internal static class Fractions
{
    private const int MaxNesting = 3;

    /// <summary>
    /// Rewrites the sums whose power has this sign, and says whether there was one with a divisor to clear.
    /// </summary>
    public static bool Clear(ExpressionGraph graph, Monomial product, int sign, int nesting = 1)
    {
        bool isCleared = false;
        foreach ((Node sum, long power) in product.Factors.ToArray())
        {
            if (Math.Sign(power) != sign || !sum.HasDivisor || !LinearForm.IsSum(sum) || nesting > MaxNesting)
            {
                continue;
            }

            var form = new LinearForm(graph, sum);
            List<Monomial> terms = form.Terms();
            terms.ForEach(term => Clear(graph, term, sign: 1, nesting + 1));

            // Two exact zeros need not be the same quantity, so neither may cancel the other.
            bool hasTwoZeros = form.ZeroDivisorTerms > 1;
            List<Factor> divisors = CommonFactors(terms)
                .FindAll(factor => factor.Power < 0 && MayVanish(graph, factor.Base));
            if (divisors.Count > 0 && !hasTwoZeros)
            {
                Extract(graph, product, new(sum, power), terms, divisors);
                isCleared = true;
            }
        }

        return isCleared;
    }

    /// <summary>Each base of the terms, with the least power that it has in them.</summary>
    public static List<Factor> CommonFactors(List<Monomial> terms)
    {
        List<Factor> common = [];
        foreach (Monomial term in terms)
        {
            foreach (
                (Node x, long power) in term.Factors.FindAll(factor =>
                    !common.Exists(known => known.Base == factor.Base)
                )
            )
            {
                long least = power;
                terms.ForEach(other => least = Math.Min(least, other.PowerOf(x)));
                common.Add(new(x, least));
            }
        }

        return common;
    }

    /// <summary>
    /// Replaces a sum of these terms, in a product, by some factors times the sum of the terms without them.
    /// </summary>
    public static void Extract(
        ExpressionGraph graph,
        Monomial product,
        Factor sum,
        List<Monomial> terms,
        List<Factor> factors
    )
    {
        Node rest = graph.Zero;
        foreach (Monomial term in terms)
        {
            factors.ForEach(factor => term.TimesBase(factor.Base, -factor.Power));
            rest = graph.Add(rest, term.ToNode());
        }

        product.Remove(sum);
        product.Times(rest, sum.Power);
        factors.ForEach(factor => product.TimesBase(factor.Base, checked(factor.Power * sum.Power)));
    }

    // Clearing widens enclosures, so it is kept from a divisor such as K + c that no positive quantities bring to zero.
    private static bool MayVanish(ExpressionGraph graph, Node divisor)
    {
        if (KnownSign.Of(divisor) != 0)
        {
            return false;
        }

        List<Monomial> terms = new LinearForm(graph, divisor).Terms();
        int sign = terms.Find(term => term.Factors.Count == 0) is { } constant ? KnownSign.Of(constant.Scale) : 0;
        return sign == 0 || terms.Exists(term => KnownSign.Of(term.Scale) != sign);
    }
}
