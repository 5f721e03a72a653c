using Certode.Arbitrary;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper says of its runs with the step 0.0037.</summary>
internal static class ConvergenceClaims
{
    public static Claim Rising(CarriedAgreement[] carried) =>
        Rising("carried by the linearised flow", [.. carried.Select(pair => (pair.Degree, pair.Time))]);

    public static IEnumerable<Claim> Of(ConvergenceStudy study, CarriedAgreement[] carried)
    {
        DegreeResult[] parted = [.. study.Degrees.Where(result => result.HasParted)];
        yield return Rising(
            "run to the end",
            [.. parted.Select(result => (result.Method.Degree, result.AgreesUntil!.Value.ToDouble()))]
        );

        const string Subject = "cG(99) agrees with cG(100) until";
        DegreeResult? last = parted.FirstOrDefault(result => result.Method.Degree == 99);
        double? time = last?.AgreesUntil?.ToDouble() ?? carried.FirstOrDefault(pair => pair.Degree == 99)?.Time;
        yield return Near(
            "Figure 2",
            Subject,
            "1025",
            time,
            last is null ? Basis.Extrapolated : Basis.Measured,
            Figures.Fixed(time ?? 0, 0)
        );
        yield return Near(
            "Figure 2",
            "cG(99) is accurate until; ours is certified to 1e-16",
            "1025",
            last?.Horizon.Time.ToDouble(),
            Basis.Proved,
            last is null ? null : Figures.Time(last.Horizon.Time, study.From)
        );

        DegreeSample? end = study
            .Degrees.FirstOrDefault(result => result.Method.Degree == 100)
            ?.Samples.FirstOrDefault(sample => sample.Time >= 1000);
        yield return Statement(
            "Section 4.1",
            "cG(100) with step 0.0037, at t = 1000",
            "accurate",
            end is { Bound.IsFinite: true }
                ? $"error below {Figures.PowerAbove(end.Bound)} at t = {end.Time}"
                : "no proof",
            Basis.Proved,
            "below 1e-5",
            end is null ? null : end.Bound < RoundNumbers.Size(Rational.Pow(10, -5))
        );
    }

    private static Claim Rising(string how, (int Degree, double Time)[] pairs) =>
        Statement(
            "Figure 2",
            $"How long each degree agrees with the next to 1e-16, {how}",
            "rises with the degree",
            string.Join(", ", pairs.Select(pair => $"cG({pair.Degree}) {Figures.Fixed(pair.Time, 0)}")),
            Basis.Measured,
            "rises throughout",
            pairs.Length > 1 ? pairs.Zip(pairs.Skip(1)).All(pair => pair.First.Time < pair.Second.Time) : null
        );
}
