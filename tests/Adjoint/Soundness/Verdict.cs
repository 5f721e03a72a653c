using Certode.Arbitrary;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>How a certificate that holds the truth stands to it, relative to the size of each variable.</summary>
/// <param name="Moved">Whether a step was proved.</param>
/// <param name="Radius">The largest radius at the last point.</param>
/// <param name="Error">The largest true error there.</param>
/// <param name="Sharpness">The largest ratio of a true error to its radius there.</param>
internal sealed record Verdict(bool Moved, double Radius, double Error, double Sharpness)
{
    public bool IsInformative => Moved && Radius < 0.5;

    /// <summary>
    /// Asserts that each ball, the budget and a functional hold the truth, which is given for each point.
    /// </summary>
    public static Verdict Of(Certificate certificate, IEnumerable<Ball[]> truths, Rational[] units = null)
    {
        Ball[] truth = null;
        foreach ((CertifiedPoint point, Ball[] values) in certificate.Points.Zip(truths))
        {
            truth = values[..point.State.Count];
            for (int c = 0; c < truth.Length; c++)
            {
                AssertHolds(point.State[c], truth[c], $"component {c} at {point.Time}");
            }
        }

        Ball[] inverses = [.. truth.Select((_, c) => Ball.FromRational(1 / (units?[c] ?? 1), truth[c].Precision))];
        Ball[] weights = [.. inverses.Select((inverse, c) => inverse * (2 - 3 * c) / 7)];
        AssertHolds(
            certificate.Bound(weights),
            weights.Zip(truth, (weight, value) => weight * value).Aggregate((sum, term) => sum + term),
            "the functional"
        );

        var verdict = new Verdict(certificate.Reached != certificate.From, 0, 0, 0);
        for (int c = 0; c < truth.Length; c++)
        {
            Ball ball = certificate.Final.State[c];
            AssertHolds(
                new(ball.Midpoint, certificate.Budget[c].Total, ball.Precision),
                truth[c],
                $"the budget of component {c}"
            );
            Magnitude error = (truth[c] - Ball.Exact(ball.Midpoint, truth[c].Precision)).LowerMagnitude;
            Magnitude size = Magnitude.Max(truth[c].UpperMagnitude, Magnitude.One / inverses[c].UpperMagnitude);
            verdict = verdict with
            {
                Radius = Math.Max(verdict.Radius, (ball.Radius / size).ToDouble()),
                Error = Math.Max(verdict.Error, (error / size).ToDouble()),
                Sharpness = Math.Max(verdict.Sharpness, error.IsZero ? 0 : (error / ball.Radius).ToDouble()),
            };
        }

        return verdict;
    }

    public static string Summarise(List<Verdict> verdicts) =>
        $"{verdicts.Count} cases, {verdicts.Count(v => v.IsInformative)} informative, {verdicts.Count(v => v.IsInformative && v.Error > 1e-6)} of them with an error above 1e-6, "
        + $"{verdicts.Count(v => v.Moved && v.Sharpness > 0.1)} with an error above a tenth of the radius; sharpest {verdicts.Max(v => v.Moved ? v.Sharpness : 0):F4}";

    private static void AssertHolds(Ball ball, Ball truth, string what)
    {
        Assert.True(truth.IsFinite && ball.IsFinite, $"Not finite: {what}.");
        if (!ball.Overlaps(truth))
        {
            Assert.Fail($"Missed: {what} is {truth}, outside {ball}.");
        }
    }
}
