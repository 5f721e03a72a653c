using System.Globalization;

namespace Certode.Studies;

/// <summary>
/// The few tests by which all claims are judged. A claim picks one by its kind, never by its outcome.
/// </summary>
internal static class ClaimRules
{
    private const string Missing = "not reached";

    /// <summary>For times, rates and orders, which the paper gives to one or two digits.</summary>
    public static Claim Near(
        string source,
        string subject,
        string paper,
        double? ours,
        Basis basis,
        string? shown = null
    ) =>
        Judge(source, subject, paper, ours, shown, basis, "within 10%", value =>
            Holds(Math.Abs((value / Number(paper)) - 1) <= 0.1)
        );

    /// <summary>For the slope of round-off, which is noisy.</summary>
    public static Claim RoundoffSlope(string source, string subject, string paper, LineFit? fit) =>
        Judge(
            source,
            subject,
            paper,
            fit?.Slope,
            fit is null ? null : Figures.Slope(fit),
            Basis.Measured,
            "within 0.15",
            value => Holds(Math.Abs(value - Number(paper)) <= 0.15)
        );

    /// <summary>For constants that set a scale.</summary>
    public static Claim Constant(
        string source,
        string subject,
        string paper,
        double? log10,
        Basis basis = Basis.Measured
    ) =>
        Judge(
            source,
            subject,
            paper,
            log10,
            log10 is double known ? Figures.FromLog10(known) : null,
            basis,
            "within a factor of 2",
            value => Scale(value - Math.Log10(Number(paper)))
        );

    /// <summary>For statements that are true or false.</summary>
    public static Claim Statement(
        string source,
        string subject,
        string paper,
        string ours,
        Basis basis,
        string rule,
        bool? holds
    ) =>
        new(
            source,
            subject,
            paper,
            holds is null ? Missing : ours,
            basis,
            holds is bool known ? Holds(known) : Verdict.NotRun,
            rule
        );

    /// <summary>The verdict on a constant that is so many decades off.</summary>
    public static Verdict Scale(double decades) =>
        Math.Abs(decades) <= Math.Log10(2) ? Verdict.Agrees
        : Math.Abs(decades) <= 1 ? Verdict.SameOrder
        : Verdict.Differs;

    private static Claim Judge(
        string source,
        string subject,
        string paper,
        double? ours,
        string? shown,
        Basis basis,
        string rule,
        Func<double, Verdict> test
    ) =>
        ours is double value && double.IsFinite(value)
            ? new Claim(source, subject, paper, shown ?? Figures.Of(value), basis, test(value), rule)
            : new Claim(source, subject, paper, Missing, basis, Verdict.NotRun, rule);

    private static Verdict Holds(bool condition) => condition ? Verdict.Agrees : Verdict.Differs;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
