using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>(Q3) Removes the 0/0 of a rate such as w / (e^w − 1), which every spike of a neuron crosses.</summary>
internal static class Rates
{
    /// <summary>Cancels one zero of a difference of exponentials with one on the other side of the quotient.</summary>
    public static bool TryCancel(ExpressionGraph graph, Monomial product)
    {
        foreach (Factor factor in product.Factors.ToArray())
        {
            List<Factor> opposite = product.Factors.FindAll(other =>
                Math.Sign(other.Power) * Math.Sign(factor.Power) < 0
            );
            if (opposite.Count == 0 || AsDifference(graph, factor.Base) is not { } difference)
            {
                continue;
            }

            foreach (Node zero in Zeros(graph, difference))
            {
                if (opposite.Exists(other => TryExpose(graph, product, other, zero)))
                {
                    Expand(graph, product, factor, difference);
                    return true;
                }
            }
        }

        return false;
    }

    private static Difference? AsDifference(ExpressionGraph graph, Node x) =>
        Exponential.TermsOf(graph, x) is [var first, var second] && first.Weight == graph.Negate(second.Weight)
            ? new(second.Weight, first.Exponent, graph.Subtract(second.Exponent, first.Exponent))
            : null;

    private static List<Node> Zeros(ExpressionGraph graph, Difference difference) =>
        Monomial
            .Of(graph, difference.Gap)
            .Factors.FindAll(factor => factor.Power > 0)
            .ConvertAll(factor => factor.Base);

    // Rewrites a factor that vanishes with the zero, so that the zero itself is a base of the product.
    private static bool TryExpose(ExpressionGraph graph, Monomial product, Factor factor, Node zero)
    {
        LinearForm wanted = new(graph, zero);
        Node? RatioOf(Node x) => new LinearForm(graph, x).Ratio(wanted);
        Node? multiple = factor.Base;
        if (RatioOf(multiple) is null && AsDifference(graph, factor.Base) is { } difference)
        {
            multiple = Zeros(graph, difference).Find(own => RatioOf(own) is not null);
            if (multiple is not null)
            {
                Expand(graph, product, factor, difference);
            }
        }
        else if (RatioOf(multiple) is null)
        {
            List<Monomial> terms = new LinearForm(graph, factor.Base).Terms();
            Factor? common = Fractions.CommonFactors(terms).Find(own => own.Power > 0 && RatioOf(own.Base) is not null);
            multiple = common?.Base;
            if (common is not null)
            {
                Fractions.Extract(graph, product, factor, terms, [common]);
            }
        }

        if (multiple is not null && product.PowerOf(multiple) is not 0 and var power)
        {
            product.Remove(new(multiple, power));
            product.Times(RatioOf(multiple)!, power);
            product.TimesBase(zero, power);
        }

        return multiple is not null;
    }

    private static void Expand(ExpressionGraph graph, Monomial product, Factor factor, Difference difference)
    {
        product.Remove(factor);
        product.Times(difference.Weight, factor.Power);
        product.Times(
            graph.Function(Operation.Exp, graph.Multiply(graph.Number(factor.Power), difference.Exponent)),
            1
        );
        product.Times(Monomial.Of(graph, difference.Gap), factor.Power);
        product.Times(graph.Store.Make(Operation.Exprel, difference.Gap), factor.Power);
    }

    /// <summary>Weight · e^Exponent · (e^Gap − 1).</summary>
    private sealed record Difference(Node Weight, Node Exponent, Node Gap);
}
