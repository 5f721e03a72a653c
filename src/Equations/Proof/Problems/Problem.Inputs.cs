using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations;

public sealed partial class Problem
{
    /// <summary>The variables and parameters that have a radius of their own, in the order of the state.</summary>
    internal IReadOnlyList<string> InputNames =>
        field ??= Array.ConvertAll(Frame().Inputs, component => Frame().Names[component]);

    /// <summary>
    /// This problem with each of those at its centre plus a share of its radius. All that follows them does so still.
    /// </summary>
    internal Problem WithInputs(IReadOnlyList<Rational> shares)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shares.Count, InputNames.Count);
        Problem exact = this;
        foreach ((string name, Rational share) in InputNames.Zip(shares))
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Rational.Abs(share), Rational.One);
            (Expression centre, Expression? radius) = Find(name).Value;
            Expression offset = radius!.Form == Form.Number ? radius.Number * share : radius * share;
            bool areNumbers = centre.Form == Form.Number && offset.Form == Form.Number;
            exact = exact.With(name, new Quantity(areNumbers ? centre.Number + offset.Number : centre + offset));
        }

        return exact;
    }
}
