using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>The term Weight · e^Exponent, with a constant weight.</summary>
internal sealed record Exponential(Node Weight, Node Exponent)
{
    /// <summary>The terms of x, each exponent once, if x varies and is a sum of such terms; otherwise none.</summary>
    public static List<Exponential> TermsOf(ExpressionGraph graph, Node x)
    {
        if (x.IsConstant)
        {
            return [];
        }

        if (x.Operation is Operation.Sinh or Operation.Cosh)
        {
            Node half = graph.Number(new(1, 2));
            Node mirrored = x.Operation == Operation.Sinh ? graph.Negate(half) : half;
            return [new(half, x.Left), new(mirrored, graph.Negate(x.Left))];
        }

        List<Exponential> terms = [];
        foreach (Monomial term in new LinearForm(graph, x).Terms())
        {
            if (term.Factors.Exists(factor => factor.Base.Operation != Operation.Exp))
            {
                return [];
            }

            Node exponent = graph.Zero;
            foreach ((Node exponential, long power) in term.Factors)
            {
                exponent = graph.Add(exponent, graph.Multiply(graph.Number(power), exponential.Left));
            }

            Node earlier = terms.Find(known => known.Exponent == exponent)?.Weight ?? graph.Zero;
            terms.RemoveAll(known => known.Exponent == exponent);

            // A constant term comes first.
            terms.Insert(exponent == graph.Zero ? 0 : terms.Count, new(graph.Add(earlier, term.Scale), exponent));
        }

        return terms;
    }
}
