using Certode.Adjoint;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>Holds a claim against what has been derived (docs/internals/run-format.md, V2).</summary>
internal sealed class ClaimCheck(RunClaim claim, Request request, string path)
{
    /// <summary>
    /// Refuses a claim that calls itself certified without the end or the digits that were asked for, or that has other
    /// times or names.
    /// </summary>
    public void RequireShape()
    {
        Rational reached = claim.Points[^1].Time;
        if (claim.Stop is null && reached != request.To && request.Options.Until is null)
        {
            throw Fault($"it says certified to t = {request.To}, but its last point is t = {reached}");
        }

        Rational[] times = request.Until(reached).Stops;
        times = reached == request.From ? [reached] : times;
        for (int index = 0; index < claim.Points.Length; index++)
        {
            RunClaim.Point point = claim.Points[index];
            if (index >= times.Length || point.Time != times[index])
            {
                throw Fault(
                    $"point {index + 1} is at t = {point.Time}, which is not the time that the settings ask for"
                );
            }

            if (
                !point.State.Select(value => value.Name).SequenceEqual(request.Problem.Variables)
                || !point.Auxiliaries.Select(value => value.Name).SequenceEqual(request.Problem.Auxiliaries)
            )
            {
                throw Fault($"the names at t = {point.Time} are not those of the problem");
            }

            if (point.Exactly is { } formula && formula != request.Options.ExactTimes.GetValueOrDefault(point.Time))
            {
                throw Fault($"point {index + 1} names a formula for its time that the settings do not");
            }

            Array.ForEach(point.All, value => RequireValid(point, value));
        }
    }

    /// <summary>Refuses a claim whose events are not the derived ones, or that ends early without one.</summary>
    /// <param name="derived">The certificate of the saved steps.</param>
    /// <param name="sharper">Solves again with more digits, for balls that the derived ones just fail to prove.</param>
    public void RequireEvents(Certificate derived, Func<Certificate?> sharper)
    {
        bool AreClaimed(IReadOnlyList<CertifiedEvent> events) =>
            events.Select(found => found.Condition).SequenceEqual(claim.Events.Select(found => found.Condition))
            && Array.TrueForAll(claim.Events, found =>
                found.State.Select(value => value.Name).SequenceEqual(request.Problem.Variables)
            );
        int FirstDoubt(IReadOnlyList<CertifiedEvent> events) =>
            Enumerable
                .Range(0, events.Count)
                .FirstOrDefault(
                    index =>
                        !Implies(events[index].Time, claim.Events[index].Time)
                        || !events[index].State.Zip(claim.Events[index].State, Implies).All(holds => holds),
                    -1
                );

        if (
            !AreClaimed(derived.Events) || (claim.Stop is null && derived.Reached != request.To && !derived.EndsAtEvent)
        )
        {
            throw Fault(
                $"it lists {claim.Events.Length} events, which are not the {derived.Events.Count} that the saved states give"
            );
        }

        foreach (RunClaim.Event found in claim.Events)
        {
            Array.ForEach([found.Time, .. found.State], value =>
                RequireValid(claim.Points[^1] with { Auxiliaries = [] }, value)
            );
        }

        int doubt = FirstDoubt(derived.Events);
        if (doubt >= 0 && !(sharper()?.Events is { } closer && AreClaimed(closer) && FirstDoubt(closer) < 0))
        {
            throw Fault($"the time or the state of event {doubt + 1} is not what the saved states give");
        }
    }

    /// <summary>Each claimed value that the derived ball does not prove.</summary>
    public IEnumerable<Doubt> Doubts(IReadOnlyList<CertifiedPoint> derived) =>
        Compare(derived).Where(pair => !Implies(pair.Derived, pair.Claimed));

    /// <summary>Each claimed value beside its derived ball. The derived points must be at the claim's times.</summary>
    public IEnumerable<Doubt> Compare(IReadOnlyList<CertifiedPoint> derived) =>
        claim.Points.SelectMany(
            (point, index) =>
                point.All.Zip(derived[index].State.Concat(derived[index].Auxiliaries), (value, ball) =>
                    new Doubt(
                        point.Time,
                        value,
                        point.Exactly is null || derived[index].Exactly == point.Exactly ? ball : Ball.Indeterminate
                    )
                )
        );

    /// <summary>
    /// Why a partial claim falls short, as far as the derived balls show it. The claim's own reason is free text that
    /// no proof covers, such as that the solution blows up, so it is never passed on.
    /// </summary>
    public Stop? StopOf(Theorem derived)
    {
        if (claim.Stop is not { } stop)
        {
            return null;
        }

        CertifiedPoint last = derived.Points[^1];
        bool isWide = last.State.Any(ball => ball.ProvedDigits < Stop.UsefulDigits && !ball.IsExact);
        Stop outgrown = Stop.Outgrown(request, null);
        if (stop.Reason == outgrown.Reason && isWide)
        {
            return outgrown;
        }

        string gap =
            last.Time == request.To
                ? "does not claim all the digits that were asked for"
                : "claims nothing beyond this time";
        return new(
            stop.Kind,
            $"The saved run {gap}. Its reason for that cannot be verified.",
            "'certode resume' prints that reason, unchecked."
        );
    }

    public FaultyRunException Fault(Doubt doubt, string verdict)
    {
        (string mid, string rad) = doubt.Derived.ToDecimal();
        return Fault(
            $"{doubt.Claimed.Name} at t = {doubt.Time} is claimed as {doubt.Claimed.Mid} +/- {doubt.Claimed.Rad}, {verdict} {mid} +/- {rad}"
        );
    }

    // The first test is needed where the printed radius is exactly the ball's: the second rounds against itself.
    private static bool Implies(Ball derived, RunClaim.Value claimed)
    {
        int bits = 4 * claimed.Mid.Length + (int)derived.Midpoint.BitLength + 128;
        return claimed.Rad == "inf"
            || RunClaim.Value.Of(claimed.Name, derived) == claimed
            || (
                derived.IsFinite
                && (derived - Ball.Parse(claimed.Mid, bits)).UpperMagnitude
                    <= Ball.Parse(claimed.Rad, 64).LowerMagnitude
            );
    }

    private FaultyRunException Fault(string clause) => new($"{path}: {clause}");

    private void RequireValid(RunClaim.Point point, RunClaim.Value value)
    {
        if (value.Rad == "inf" && point.Auxiliaries.Contains(value))
        {
            return;
        }

        if (!value.ToBall().IsFinite || value.Mid.Contains('/') || value.Rad.Contains('/'))
        {
            throw Fault($"{value.Name} at t = {point.Time} is not a decimal with a radius");
        }

        Ball ball = value.ToBall();
        if (
            claim.Stop is null
            && !request.HasUncertainInputs
            && request.Options.Digits is { } digits
            && value.Rad != "0"
            && ball.Radius * Magnitude.FromDouble(10).Pow(ball.ContainsZero ? 2 * digits : digits)
                > (ball.ContainsZero ? Magnitude.One : ball.UpperMagnitude)
        )
        {
            throw Fault(
                $"it says certified to {digits} digits, but {value.Name} at t = {point.Time} has the radius {value.Rad}"
            );
        }
    }

    /// <summary>A claimed value, and the ball that was derived for it.</summary>
    internal sealed record Doubt(Rational Time, RunClaim.Value Claimed, Ball Derived);
}
