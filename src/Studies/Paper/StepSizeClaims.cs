using Certode.Equations.Proof.Reader;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper says of the error against the step, and of the model that it fits there.</summary>
internal static class StepSizeClaims
{
    /// <summary>The paper's constants are defined with its own rate, so ours must be too.</summary>
    private const double PaperRate = 0.388;

    private static readonly (string Alpha, string Beta, string C2, string C3)[] Tables =
    [
        ("4.04", "-0.47", "0.000356", "0.0031"),
        ("5.46", "-0.50", "0.000135", "0.0036"),
        ("8.15", "-0.50", "0.000032", "0.0042"),
        ("10.00", "-0.49", "0.000007", "0.0048"),
    ];

    public static IEnumerable<Claim> Of(StepSizeStudy first, StepSizeStudy early, StepSizeStudy higher)
    {
        StepSizeCurve? lowest = first.Curves.Count > 0 ? first.Curves[0] : null;
        yield return Order(
            "Figure 4",
            $"cG(1) at T = {first.Reached}: slope of the discretisation error",
            "1.95",
            lowest?.Discretisation
        );
        yield return RoundoffSlope(
            "Figure 4",
            $"cG(1) at T = {early.Reached}: slope of the round-off error",
            "-0.35",
            early.Curves.Count > 0 ? early.Curves[0].Roundoff : null
        );

        double[] rough =
        [
            .. higher
                .Curves.SelectMany(curve => curve.Points)
                .Where(point => point.Step <= 0.1 && point.Error > 1)
                .Select(point => point.Error),
        ];
        yield return Statement(
            "Figure 4",
            "The error at long steps, up to 0.1",
            "stays bounded",
            $"at most {Figures.Of(rough.DefaultIfEmpty().Max())}",
            Basis.Measured,
            "below 100",
            rough.Length > 0 ? rough.Max() < 100 : null
        );

        var rows = higher
            .Curves.Zip(Tables, (curve, paper) =>
                (Curve: curve, Paper: paper, Model: ErrorModel.Fit(curve, PaperRate * higher.Elapsed(higher.Reached)))
            )
            .ToList();
        IEnumerable<Claim> tables =
        [
            .. rows.Select(row =>
                Order(Source(row.Curve), $"α of {row.Curve.Method}", row.Paper.Alpha, row.Curve.Discretisation)
            ),
            .. rows.Select(row =>
                RoundoffSlope(Source(row.Curve), $"β of {row.Curve.Method}", row.Paper.Beta, row.Curve.Roundoff)
            ),
            .. rows.Select(row =>
                Constant("Table 3", $"C2 of {row.Curve.Method}", row.Paper.C2, row.Model.LogDiscretisation)
            ),
            .. rows.Select(row =>
                Constant("Table 3", $"C3 of {row.Curve.Method}", row.Paper.C3, row.Model.LogRoundoff)
            ),
        ];
        foreach (Claim claim in tables)
        {
            yield return claim;
        }

        double? largest = rows.Max(row => row.Model.LogDiscretisation);
        yield return Statement(
            "Section 5.1",
            "C2 for every degree",
            "below 0.001",
            $"at most {Figures.FromLog10(largest ?? 0)}",
            Basis.Measured,
            "below 0.001",
            largest is null ? null : largest < -3
        );

        LineFit? line = LineFit.Through(
            rows.Select(row => ((double)row.Curve.Method.Degree, Math.Pow(10, row.Model.LogRoundoff ?? double.NaN)))
        );
        yield return Statement(
            "Section 5.1",
            "Growth of C3 with the degree",
            "0.002 + 0.0005 q",
            line is null
                ? ""
                : $"{Figures.Of(line.Intercept, 2)} {(line.Slope < 0 ? '-' : '+')} {Figures.Of(Math.Abs(line.Slope), 2)} q",
            Basis.Measured,
            "slope within a factor of 2",
            line is null ? null : Scale(Math.Log10(line.Slope / 0.0005)) == Verdict.Agrees
        );

        double[] shares =
        [
            .. higher
                .Curves.SelectMany(curve => curve.Points)
                .Where(point => point.Regime == ErrorRegime.Roundoff)
                .Select(point => point.Error / point.RandomEstimate.ToDouble()),
        ];
        yield return Statement(
            "Theorem 2",
            "Round-off error over S_C2 ε/√h, with ε one rounding of the solution",
            "at most a constant",
            $"{Figures.Of(shares.DefaultIfEmpty().Min(), 2)} to {Figures.Of(shares.DefaultIfEmpty().Max(), 2)}",
            Basis.Measured,
            "at most 1",
            shares.Length > 0 ? shares.Max() <= 1 : null
        );

        // The paper holds C2 at its largest measured value, which is right only if it does not grow with the degree.
        double? roundoff = rows.Max(row => row.Model.LogRoundoff);
        LineFit? trend = LineFit.Through(
            rows.Select(row => ((double)row.Curve.Method.Degree, row.Model.LogDiscretisation ?? double.NaN))
        );
        yield return OptimalStep("with C2 held as in the paper", largest, roundoff);
        yield return OptimalStep("with C2 following its trend in the degree", trend?.At(100), roundoff);
    }

    private static Claim OptimalStep(string how, double? discretisation, double? roundoff) =>
        Near(
            "Section 5.2",
            $"Optimal step of cG(100) at 420 digits, {how}",
            "0.008",
            Math.Pow(10, new ErrorModel(new(default, 100), discretisation, roundoff).LogOptimalStep(420) ?? double.NaN),
            Basis.Extrapolated
        );

    private static string Source(StepSizeCurve curve) => curve.Method.Degree == 5 ? "Table 2, Figure 4" : "Table 2";

    private static Claim Order(string source, string subject, string paper, LineFit? fit) =>
        Near(source, subject, paper, fit?.Slope, Basis.Measured, fit is null ? null : Figures.Slope(fit));
}
