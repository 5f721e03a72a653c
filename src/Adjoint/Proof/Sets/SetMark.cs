using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// Proved: each solution from a cell exists up to this time, and its quantities have these extents there.
/// </summary>
internal sealed class SetMark
{
    private readonly Extent[] extents;

    [KernelOnly]
    public SetMark(SetOrigin origin, Rational time, Extent[] extents)
    {
        Origin = origin;
        Time = time;
        this.extents = extents;
    }

    public SetOrigin Origin { get; }

    public Rational Time { get; }

    /// <summary>
    /// One for each component, uncertain parameters included, and then one for each auxiliary quantity.
    /// </summary>
    public ReadOnlySpan<Extent> Extents => extents;

    /// <summary>The auxiliary quantities are evaluated on the set, and not on its box.</summary>
    public static SetMark Of(PolynomialSet set)
    {
        TaylorModel[] state = set.Models();
        TaylorModel time = set.Origin.Space.Fraction(set.Time);
        return new(
            set.Origin,
            set.Time,
            [.. state.Concat(set.Origin.System.Auxiliaries.Evaluate(state, time)).Select(Extent.Of)]
        );
    }
}
