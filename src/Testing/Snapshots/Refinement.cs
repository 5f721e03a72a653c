using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>Solves again, with more digits, for the times at which a ball does not decide its rounding.</summary>
internal static class Refinement
{
    public static CertifiedPoint[] Refine(Certificate certificate, CertifiedPoint[] points, int digits)
    {
        // The first round is cheap and decides all but the values that lie on a boundary or at zero.
        foreach (int finer in certificate.HasUncertainInputs ? [] : (int[])[digits + 8, (2 * digits) + 16])
        {
            Rational[] times = [.. points.Where(point => !IsDecided(point, digits)).Select(point => point.Time)];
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
            Dictionary<Rational, CertifiedPoint> again = Certifier
                .Solve(certificate.Problem, options)
                .Points.ToDictionary(point => point.Time);
            points = Array.ConvertAll(points, point =>
                again.TryGetValue(point.Time, out CertifiedPoint? other)
                    ? new(
                        point.Time,
                        Narrower(point.State, other.State),
                        Narrower(point.Auxiliaries, other.Auxiliaries)
                    )
                    : point
            );
        }

        return points;
    }

    private static bool IsDecided(CertifiedPoint point, int digits) =>
        point
            .State.Concat(point.Auxiliaries)
            .All(ball => ball.IsExact || SnapshotValue.Rounded(ball, digits) is not null);

    private static NamedValues<Ball> Narrower(NamedValues<Ball> first, NamedValues<Ball> second) =>
        new(first.Names, [.. first.Zip(second, (one, other) => other.Radius < one.Radius ? other : one)]);
}
