using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>One choice of a problem's uncertain inputs, and the exact problem that it gives.</summary>
/// <param name="whole">The problem.</param>
/// <param name="shares">For each input, how far it lies from its centre, as a share of its radius.</param>
internal sealed class Choice(Problem whole, IEnumerable<Rational> shares)
{
    public Problem Whole => whole;

    public IReadOnlyList<Rational> Shares { get; } = shares.ToArray().AsReadOnly();

    public Problem Exact => field ??= whole.WithInputs(Shares);

    public static Choice Centre(Problem whole) => new(whole, whole.InputNames.Select(_ => Rational.Zero));
}
