using Certode.Adjoint.Search.Marching;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Switching;

/// <summary>Words for a run that ends at a switch, a reset or an event.</summary>
internal static class SwitchStops
{
    /// <summary>The stop at an impasse, or else before a guard that could not be crossed.</summary>
    public static Stop Of(Request request, Impasse? impasse, Guard? guard = null)
    {
        string clause = impasse?.Message
            ?? (
                guard is null
                    ? "the switches cannot be followed any further"
                    : $"the solution comes to {guard.Source}, but cannot be shown to cross it cleanly: it may only touch it, meet it ever more often, or meet another switch at the same moment"
            );
        string reason = $"{char.ToUpperInvariant(clause[0])}{clause[1..]}.";
        return impasse is { IsCertain: true }
            ? new(StopKind.Step, reason, "End the run before this time, or change the equations there.")
            : new(
                StopKind.Tube,
                reason,
                request switch
                {
                    { HasUncertainInputs: true } => "Narrow the uncertain inputs, or end the run earlier.",
                    _ =>
                        "End the run earlier, or move the threshold. If it is only a near miss, a high fixed --precision can tell.",
                }
            );
    }

    /// <summary>A clause that names a mode's first undecided kink or power, if it has one.</summary>
    public static string? LooseClause(Mode mode) =>
        mode.Slack is { Terms: [var term, ..] } ? $"the argument of {term.Source} may be zero" : null;

    public static Stop PileUp(GuardSource source) =>
        new(
            StopKind.Step,
            $"The solution meets {source} ever more often, and seems to do so infinitely many times.",
            "End the run before this time, or change the equations there."
        );
}
