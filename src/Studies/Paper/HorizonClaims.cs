using Certode.Equations.Proof.Reader;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper says of how far so many digits reach.</summary>
internal static class HorizonClaims
{
    private const string Source = "Section 5.3";

    public static IEnumerable<Claim> Of(ComputabilityStudy study)
    {
        StabilityStudy stability = study.Stability;
        double? data = stability.Reason is null ? stability.Points[^1].Largest.Data.Log10() - 388 : null;
        yield return Constant("Section 5.1", "C1 = S_D(1000) / 1e388; ours for the largest unit vector", "0.5", data);

        LineFit? line = study.CertifiedLine;
        yield return Near(
            Source,
            "Time that a digit buys; ours from the certified horizons",
            "2.5",
            line?.Slope,
            Basis.Measured,
            line is null ? null : Figures.Slope(line)
        );
        foreach ((int digits, string rule, string sharp) in new[] { (6, "15", "25"), (16, "40", "50") })
        {
            yield return Near(
                Source,
                $"Horizon at {digits} digits by the rule, digits / growth rate",
                rule,
                digits / study.Rate,
                Basis.Measured
            );
            yield return Near(
                Source,
                $"Horizon at {digits} digits by S_C(T) = 1e{digits}",
                sharp,
                stability.TimeToReach(digits),
                Basis.Measured
            );
            yield return Certified(study, digits, rule);
        }

        yield return Certified(study, 420, "1050");
        yield return Near("Section 6", "Horizon at 840 digits", "2000", line?.At(840), Basis.Extrapolated);
        yield return Near("Section 6", "Horizon at 4200 digits", "10000", line?.At(4200), Basis.Extrapolated);
    }

    private static Claim Certified(ComputabilityStudy study, int digits, string paper)
    {
        string subject = $"Horizon at {digits} digits, certified to {study.Tolerance}";
        return study.Horizons.FirstOrDefault(check => check.Digits == digits) is { } check
            ? Near(
                Source,
                subject,
                paper,
                check.Certified.Time.ToDouble(),
                Basis.Proved,
                Figures.Time(check.Certified.Time, study.From)
            )
            : Near(Source, subject, paper, study.CertifiedLine?.At(digits), Basis.Extrapolated);
    }
}
