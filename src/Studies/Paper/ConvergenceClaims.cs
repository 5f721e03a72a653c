using Certode.Arbitrary;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper says of its runs with the step 0.0037.</summary>
internal static class ConvergenceClaims
{
    public static IEnumerable<Claim> Of(ConvergenceStudy study)
    {
        DegreeResult[] parted = [.. study.Degrees.Where(result => result.HasParted)];
        yield return Statement(
            "Figure 2",
            "Each degree agrees with the next, to 1e-16, for longer",
            "rises with the degree",
            string.Join(", ", parted.Select(result => $"{result.Method.Degree}: {Figures.Time(result.AgreesUntil!.Value, study.From)}")),
            Basis.Measured,
            "rises throughout",
            parted.Length > 1 ? parted.Zip(parted.Skip(1)).All(pair => pair.First.AgreesUntil < pair.Second.AgreesUntil) : null);

        const string Subject = "cG(99) agrees with cG(100) until";
        LineFit? line = LineFit.Through(parted.Select(result => ((double)result.Method.Degree, result.AgreesUntil!.Value.ToDouble())));
        DegreeResult? last = parted.FirstOrDefault(result => result.Method.Degree == 99);
        yield return last is null
            ? Near("Figure 2", Subject, "1025", line?.At(99), Basis.Extrapolated)
            : Near("Figure 2", Subject, "1025", last.AgreesUntil?.ToDouble(), Basis.Measured, Figures.Time(last.AgreesUntil!.Value, study.From));
        yield return Near(
            "Figure 2", "cG(99) is accurate until; ours is certified to 1e-16", "1025", last?.Horizon.Time.ToDouble(), Basis.Proved, last is null ? null : Figures.Time(last.Horizon.Time, study.From));

        DegreeSample? end = study.Degrees.FirstOrDefault(result => result.Method.Degree == 100)?.Samples.FirstOrDefault(sample => sample.Time >= 1000);
        yield return Statement(
            "Section 4.1",
            "cG(100), step 0.0037, 420 digits, at t = 1000",
            "accurate",
            end is { Bound.IsFinite: true } ? $"error below {Figures.PowerAbove(end.Bound)} at t = {end.Time}" : "no proof",
            Basis.Proved,
            "below 1e-5",
            end is null ? null : end.Bound < RoundNumbers.Size(Rational.Pow(10, -5)));
    }
}
