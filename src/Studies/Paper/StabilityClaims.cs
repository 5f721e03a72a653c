using Certode.Arbitrary;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper says of the solution on [0, 1000] and of its dual.</summary>
internal static class StabilityClaims
{
    public static IEnumerable<Claim> Of(StabilityStudy study)
    {
        yield return Near(
            "Section 1",
            "Lipschitz constant L",
            "33",
            study.Lipschitz,
            Basis.Measured,
            Figures.Of(study.Lipschitz, 4)
        );
        yield return Near(
            "Section 1",
            "A priori horizon at 16 digits, ln(1e16)/L",
            "1.1",
            Math.Log(1e16) / study.Lipschitz,
            Basis.Measured
        );

        Ball[] sides = [.. study.Certificate.Points.Select(point => point.State[0]).Where(x => !x.ContainsZero)];
        int changes = sides.Zip(sides.Skip(1)).Count(pair => pair.First.IsPositive != pair.Second.IsPositive);
        yield return Statement(
            "Figure 1",
            "The solution on [0, 1000] jumps between two lobes",
            "many times",
            $"x changes sign at least {changes} times",
            Basis.Proved,
            "100 times or more",
            study.Reason is null ? changes >= 100 : null
        );

        const int Bits = 200;
        Ball side = 6 * Ball.Sqrt(Ball.FromRational(2, Bits));
        Ball[] slopes =
        [
            .. new[] { side, -side }.SelectMany(x =>
                study.Problem.Compile().Slopes.Evaluate([x, x, 27], Ball.Zero, Bits)
            ),
        ];
        bool vanishes = slopes.All(slope => slope.UpperMagnitude < RoundNumbers.Size(Rational.Pow(10, -50)));
        yield return Statement(
            "Section 4.1",
            "Fixed points (±6√2, ±6√2, 27)",
            "f = 0",
            vanishes ? "f is below 1e-50" : "f is not zero",
            Basis.Proved,
            "below 1e-50",
            vanishes
        );

        StabilityPoint? end = study.Reason is null ? study.Points[^1] : null;
        yield return Factor("S_D", "5.10e387", 387 + Math.Log10(5.10), end, factors => factors.Data);
        yield return Factor("S_G", "2.89e389", 389 + Math.Log10(2.89), end, factors => factors.Discretisation);
        yield return Factor("S_C", "2.08e388", 388 + Math.Log10(2.08), end, factors => factors.Roundoff);
        yield return Constant(
            "Table 1",
            "S_G / S_D, which hardly depends on z_T",
            "56.7",
            (end?.Largest.Discretisation / end?.Largest.Data)?.Log10()
        );
        yield return Constant(
            "Table 1",
            "S_C / S_D, likewise",
            "4.08",
            (end?.Largest.Roundoff / end?.Largest.Data)?.Log10()
        );

        yield return Near(
            "Figure 3",
            "Growth of S_C, in digits per unit of time",
            "0.388",
            study.Growth?.Slope,
            Basis.Measured
        );
        StabilityPoint[] early = [.. study.Points.Where(point => point.Time <= 50)];
        int falls = early.Zip(early.Skip(1)).Count(pair => pair.Second.Largest.Roundoff < pair.First.Largest.Roundoff);
        yield return Statement(
            "Figure 3",
            "S_C on [0, 50]",
            "not monotone",
            $"falls in {falls} of {early.Length - 1} intervals",
            Basis.Measured,
            "falls at least once",
            falls > 0
        );
    }

    /// <summary>
    /// The paper does not state its z_T, so ours is the range over the unit vectors, and all of it has to pass.
    /// </summary>
    private static Claim Factor(
        string name,
        string paper,
        double paperLog10,
        StabilityPoint? end,
        Func<FactorSet, Magnitude> pick
    )
    {
        Magnitude[] values = [.. end?.Factors.Select(pick).Order() ?? Enumerable.Empty<Magnitude>()];
        return new Claim(
            "Table 1",
            $"{name} at T = 1000; ours for z_T each unit vector",
            paper,
            end is null ? "not reached" : $"{Figures.Of(values[0])} to {Figures.Of(values[^1])}",
            Basis.Measured,
            end is null ? Verdict.NotRun : values.Max(value => Scale(value.Log10() - paperLog10)),
            "all within a factor of 2"
        );
    }
}
