using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Writes sigmoids with the logistic function L(z) = 1 / (1 + e^(−z)). That can be enclosed on a wide range of z, where
/// the enclosure of 1 + e^(−z) would hold zero.
/// </summary>
internal static class Sigmoids
{
    /// <summary>(Q4) Replaces each divisor that has a form without division, and says whether there was one.</summary>
    public static bool ReplaceDivisors(ExpressionGraph graph, Monomial product)
    {
        bool isReplaced = false;
        foreach ((Node x, long power) in product.Factors.FindAll(factor => factor.Power < 0))
        {
            long together = x.Operation == Operation.Cosh ? 2 : 1;
            if (-power >= together && Inverse(graph, x) is { } inverse)
            {
                long count = -power / together;
                product.Remove(new(x, -count * together));
                product.Times(inverse, count);
                isReplaced = true;
            }
        }

        return isReplaced;
    }

    /// <summary>(Q5) Merges one divisor of two exponentials with a dividend made of the same ones.</summary>
    public static bool TryMerge(ExpressionGraph graph, Monomial product)
    {
        foreach (Factor divisor in product.Factors.ToArray())
        {
            if (DivisorTerms(graph, divisor) is not [var first, var second] || !HaveOneSign(first, second))
            {
                continue;
            }

            foreach (Factor dividend in product.Factors.FindAll(factor => factor.Power > 0))
            {
                if (Quotient(graph, Exponential.TermsOf(graph, dividend.Base), first, second) is { } quotient)
                {
                    long count = Math.Min(dividend.Power, Math.Abs(divisor.Power));
                    product.Remove(new(dividend.Base, count));
                    product.Remove(new(divisor.Base, Math.Sign(divisor.Power) * count));
                    product.Times(quotient, count);
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// (Q6) The logarithm of x, with those of its sigmoids and sums of two exponentials taken apart from the rest.
    /// </summary>
    public static Node Logarithm(ExpressionGraph graph, Node x)
    {
        Monomial rest = Monomial.Of(graph, x);
        return TakeLogarithms(graph, rest) is { } taken
            ? graph.Add(taken, graph.Function(Operation.Log, rest.ToNode()))
            : graph.Function(Operation.Log, x);
    }

    /// <summary>(Q6) The square root of x, with the same factors taken apart.</summary>
    public static Node Root(ExpressionGraph graph, Node x)
    {
        Monomial rest = Monomial.Of(graph, x);
        if (TakeLogarithms(graph, rest) is not { } taken)
        {
            return graph.Function(Operation.Sqrt, x);
        }

        Node rootOfTaken = graph.Function(Operation.Exp, graph.Divide(taken, graph.Number(2)));
        return graph.Multiply(rootOfTaken, graph.Function(Operation.Sqrt, rest.ToNode()));
    }

    // Removes those factors and gives the sum of their logarithms, or null if there are none.
    private static Node? TakeLogarithms(ExpressionGraph graph, Monomial rest)
    {
        Node? taken = null;
        foreach (Factor factor in rest.Factors.ToArray())
        {
            if (PositiveFactorLogarithm(graph, factor.Base) is { } logarithm)
            {
                rest.Remove(factor);
                taken = graph.Add(taken ?? graph.Zero, graph.Multiply(graph.Number(factor.Power), logarithm));
            }
        }

        return taken;
    }

    private static Node? PositiveFactorLogarithm(ExpressionGraph graph, Node x)
    {
        if (x.Operation == Operation.Logistic)
        {
            return graph.Negate(graph.Function(Operation.Softplus, graph.Negate(x.Left)));
        }

        if (
            Exponential.TermsOf(graph, x) is not [var first, var second]
            || KnownSign.Of(first.Weight) <= 0
            || !HaveOneSign(first, second)
        )
        {
            return null;
        }

        Node ofFirst = graph.Add(graph.Function(Operation.Log, first.Weight), first.Exponent);
        return graph.Add(ofFirst, graph.Function(Operation.Softplus, LogRatio(graph, second, first)));
    }

    // 1 / x, but for cosh 1 / x².
    private static Node? Inverse(ExpressionGraph graph, Node x)
    {
        switch (x.Operation)
        {
            case Operation.Exp:
                return graph.Function(Operation.Exp, graph.Negate(x.Left));
            case Operation.Logistic:
                return graph.Add(graph.One, graph.Function(Operation.Exp, graph.Negate(x.Left)));
            case Operation.Cosh:
                Node twice = graph.Add(x.Left, x.Left);
                return graph.Multiply(
                    graph.Number(4),
                    graph.Multiply(Logistic(graph, twice), Logistic(graph, graph.Negate(twice)))
                );
        }

        return
            Exponential.TermsOf(graph, x) is [var constant, var other]
            && constant.Exponent == graph.Zero
            && HaveOneSign(constant, other)
            ? graph.Multiply(graph.Reciprocal(constant.Weight), Logistic(graph, LogRatio(graph, constant, other)))
            : null;
    }

    private static List<Exponential> DivisorTerms(ExpressionGraph graph, Factor factor)
    {
        if (factor is { Base.Operation: Operation.Logistic, Power: > 0 })
        {
            return [new(graph.One, graph.Zero), new(graph.One, graph.Negate(factor.Base.Left))];
        }

        return factor.Power < 0 ? Exponential.TermsOf(graph, factor.Base) : [];
    }

    private static Node? Quotient(
        ExpressionGraph graph,
        List<Exponential> dividend,
        Exponential first,
        Exponential second
    )
    {
        Node ofFirst = graph.Zero,
            ofSecond = graph.Zero;
        foreach (Exponential term in dividend)
        {
            if (Ratio(graph, term, first) is { } toFirst)
            {
                ofFirst = graph.Add(ofFirst, toFirst);
            }
            else if (Ratio(graph, term, second) is { } toSecond)
            {
                ofSecond = graph.Add(ofSecond, toSecond);
            }
            else
            {
                return null;
            }
        }

        if (dividend.Count == 0)
        {
            return null;
        }

        Node z = LogRatio(graph, first, second);
        return ofFirst == graph.Negate(ofSecond)
            ? graph.Multiply(ofFirst, graph.Function(Operation.Tanh, graph.Divide(z, graph.Number(2))))
            : graph.Add(
                graph.Multiply(ofFirst, Logistic(graph, z)),
                graph.Multiply(ofSecond, Logistic(graph, graph.Negate(z)))
            );
    }

    // x / y, if that is a constant.
    private static Node? Ratio(ExpressionGraph graph, Exponential x, Exponential y) =>
        new LinearForm(graph, x.Exponent).Offset(new(graph, y.Exponent)) is { } offset
            ? graph.Multiply(WeightRatio(graph, x, y), graph.Function(Operation.Exp, offset))
            : null;

    private static Node LogRatio(ExpressionGraph graph, Exponential x, Exponential y) =>
        graph.Add(graph.Subtract(x.Exponent, y.Exponent), graph.Function(Operation.Log, WeightRatio(graph, x, y)));

    private static Node WeightRatio(ExpressionGraph graph, Exponential x, Exponential y) =>
        graph.Multiply(x.Weight, graph.Reciprocal(y.Weight));

    private static bool HaveOneSign(Exponential x, Exponential y) =>
        KnownSign.Of(x.Weight) * KnownSign.Of(y.Weight) > 0;

    private static Node Logistic(ExpressionGraph graph, Node z) => graph.Store.Make(Operation.Logistic, z);
}
