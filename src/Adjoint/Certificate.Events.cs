using Certode.Adjoint.Proof.Theorems;

namespace Certode.Adjoint;

public sealed partial class Certificate
{
    /// <summary>
    /// Each time that a condition of <see cref="SolveOptions.Events"/> or <see cref="SolveOptions.Until"/> becomes
    /// true, in the order of the run. None is missing up to <see cref="Reached"/>; the event that ends a run lies just
    /// past it.
    /// </summary>
    public IReadOnlyList<CertifiedEvent> Events =>
        field ??=
            request.Conditions.Length == 0
                ? []
                : EventList.Of(Coverage, [.. marches.Select(march => march.Proved)])?.AsReadOnly()
                    ?? throw new InvalidOperationException("The pieces of the box have different events.");

    /// <summary>Whether the run ended at an event of <see cref="SolveOptions.Until"/>.</summary>
    internal bool EndsAtEvent => Events.Any(request.IsEndedBy);
}
