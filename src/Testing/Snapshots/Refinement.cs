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

    private static bool IsDecided(SnapshotRow row, int digits) =>
        row.Values.All(ball => ball.IsExact || SnapshotValue.Rounded(ball, digits) is not null);
}
