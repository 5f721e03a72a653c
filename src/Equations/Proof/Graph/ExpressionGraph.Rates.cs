using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

// The rate w / (e^w - 1) of Hodgkin and Huxley is 0/0 at w = 0, which every spike crosses. It is taken as 1 / E_0(w).
internal sealed partial class ExpressionGraph
{
    // A formula is a graph that may share its parts, so these searches need a limit.
    private const int MaxRateDepth = 6;

    /// <summary>x / y without the 0/0, if y has a factor e^w - 1 and x shares a factor with w; otherwise null.</summary>
    private Node? RateQuotient(Node x, Node y)
    {
        List<Node> below = Factors(y);
        foreach (Node divisor in below)
        {
            if (ExponentOf(divisor, out Node sign) is not { } exponent)
            {
                continue;
            }

            List<Node> above = Factors(x),
                inside = Factors(exponent);
            foreach (Node zero in inside)
            {
                foreach (Node factor in above)
                {
                    if (Ratio(factor, zero) is { } ratio)
                    {
                        Node rate = Multiply(Multiply(sign, ratio), Reciprocal(Store.Make(Operation.Exprel, exponent)));
                        Node rest = Multiply(ProductWithout(above, factor), Reciprocal(ProductWithout(inside, zero)));
                        return Multiply(Divide(rest, ProductWithout(below, divisor)), rate);
                    }
                }
            }
        }

        return null;
    }

    // The w for which x = sign * (e^w - 1).
    private Node? ExponentOf(Node x, out Node sign)
    {
        (Node power, Node other) = x.Left.IsConstant ? (x.Right, x.Left) : (x.Left, x.Right);
        bool matches =
            x.Operation == Operation.Add ? other == MinusOne : x.Operation == Operation.Subtract && other == One;
        sign = x.Operation == Operation.Subtract && x.Left == One ? MinusOne : One;
        return matches && power.Operation == Operation.Exp && !power.IsConstant ? power.Left : null;
    }

    private List<Node> Factors(Node x, int depth = 0) =>
        x.IsConstant || depth == MaxRateDepth ? [x]
        : x.Operation == Operation.Negate ? [MinusOne, .. Factors(x.Left, depth + 1)]
        : x.Operation == Operation.Multiply ? [.. Factors(x.Left, depth + 1), .. Factors(x.Right, depth + 1)]
        : [x];

    private Node ProductWithout(List<Node> factors, Node omitted)
    {
        Node product = One;
        int place = factors.IndexOf(omitted);
        for (int index = 0; index < factors.Count; index++)
        {
            product = index == place ? product : Multiply(product, factors[index]);
        }

        return product;
    }

    // The number x / y, where both are sums of the same terms in the same proportions, as 0.1 - 0.01 v and 1 - 0.1 v are.
    private Node? Ratio(Node x, Node y)
    {
        if (x.IsConstant || y.IsConstant)
        {
            return null;
        }

        Dictionary<Node, Node> above = [],
            below = [];
        AddTerms(above, x, One, 0);
        AddTerms(below, y, One, 0);
        Node? ratio = null;
        foreach ((Node term, Node weight) in below)
        {
            if (!weight.IsNumber || weight == Zero || !above.TryGetValue(term, out Node? other) || !other.IsNumber)
            {
                return null;
            }

            Node share = Number(other.Number / weight.Number);
            if (share != (ratio ??= share))
            {
                return null;
            }
        }

        return above.Count == below.Count ? ratio : null;
    }

    private void AddTerms(Dictionary<Node, Node> terms, Node x, Node weight, int depth)
    {
        bool opens = depth < MaxRateDepth;
        if (opens && x.Operation is Operation.Add or Operation.Subtract)
        {
            AddTerms(terms, x.Left, weight, depth + 1);
            AddTerms(terms, x.Right, x.Operation == Operation.Add ? weight : Negate(weight), depth + 1);
        }
        else if (opens && x.Operation == Operation.Negate)
        {
            AddTerms(terms, x.Left, Negate(weight), depth + 1);
        }
        else if (opens && x.Operation == Operation.Multiply && x.Left.IsNumber)
        {
            AddTerms(terms, x.Right, Multiply(weight, x.Left), depth + 1);
        }
        else
        {
            (Node term, Node share) = x.IsNumber ? (One, Multiply(weight, x)) : (x, weight);
            terms[term] = terms.TryGetValue(term, out Node? sum) ? Add(sum, share) : share;
        }
    }
}
