using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>Sets each switch as it is at an instant.</summary>
/// <param name="formulas">Those of the run.</param>
/// <param name="instant">The instant.</param>
/// <param name="ahead">
/// The side to give a guard whose known time is now: 0, or the run's direction for just after.
/// </param>
internal sealed class InstantDecider(Formulas formulas, Instant instant, int ahead)
    : SignDecider(formulas, instant.Known)
{
    protected override Ball Estimate(Node value) => Formulas.Enclose(value, instant.Point, instant.Bits);

    protected override int SignOfForm(Node form, GuardSource source) =>
        instant.SignOf(form, source) switch
        {
            null => throw Undecided(source),
            0 when Formulas.RootOf(form) is not null => ahead,
            int sign => sign,
        };

    public static Impasse Undecided(GuardSource source) =>
        new($"it cannot be told on which side of {source} the solution lies", isCertain: false);
}
