using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>Solves again, with more digits, for the times at which a ball does not decide its rounding.</summary>
internal static class Refinement
{
    public static SnapshotRow[] Refine(Certificate certificate, SnapshotRow[] rows, int digits)
    {
        // The first round is cheap and decides all but the values that lie on a boundary or at zero.
        foreach (int finer in certificate.HasUncertainInputs ? [] : (int[])[digits + 8, (2 * digits) + 16])
        {
            Rational[] times = [.. rows.Where(row => !IsDecided(row, digits)).Select(row => row.Time)];
            if (times.Length == 0)
            {
                break;
            }

            SolveOptions options = new()
            {
                From = certificate.From,
                To = times[^1],
                Times = times,
                Digits = Math.Min(finer, SolveOptions.MaxDigits),
                Threads = certificate.Options.Threads,
            };
            Dictionary<Rational, SnapshotRow> again = Certifier
                .Solve(certificate.Problem, options)
                .Points.ToDictionary(point => point.Time, SnapshotRow.Of);
            rows = Array.ConvertAll(rows, row => row.Narrowed(again.GetValueOrDefault(row.Time, row)));
        }

        return rows;
    }

    public static IReadOnlyList<CertifiedEvent> RefineEvents(Certificate certificate, int digits)
    {
        IReadOnlyList<CertifiedEvent> events = certificate.Events;
        if (
            certificate.HasUncertainInputs
            || AreDecided(events.SelectMany(found => found.State.Append(found.Time)), digits)
        )
        {
            return events;
        }

        SolveOptions options = new()
        {
            From = certificate.From,
            To = certificate.EndsAtEvent ? certificate.To : certificate.Reached,
            Events = certificate.Options.Events,
            Until = certificate.Options.Until,
            Digits = Math.Min((2 * digits) + 16, SolveOptions.MaxDigits),
            Threads = certificate.Options.Threads,
        };
        IReadOnlyList<CertifiedEvent> again = Certifier.Solve(certificate.Problem, options).Events;
        return again.Count == events.Count ? again : events;
    }

    private static bool IsDecided(SnapshotRow row, int digits) => AreDecided(row.Values, digits);

    private static bool AreDecided(IEnumerable<Ball> values, int digits) =>
        values.All(ball => ball.IsExact || SnapshotValue.Rounded(ball, digits) is not null);
}
