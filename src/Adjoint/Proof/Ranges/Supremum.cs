using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// Proved bounds on a formula's supremum over all inputs and all times of a run (docs/internals/ranges.md, U4).
/// </summary>
internal sealed class Supremum
{
    private Supremum(
        Problem problem,
        Rational from,
        object[] origins,
        Ceiling[] ceilings,
        Sample? best,
        string? formula
    )
    {
        Observable = ceilings[0].Observable;
        From = from;
        To = ceilings[0].End;
        IncludesEvent = Array.TrueForAll(ceilings, ceiling => ceiling.IncludesEvent);
        Rational latest = RunEnd.Latest(from, To, formula);
        bool Covers(Ceiling ceiling) =>
            ceiling.Observable == Observable && ceiling.Start == from && ceiling.End == To && ceiling.IncludesEnd;
        bool isSampleOwn =
            best is null
            || (
                best.Observable == Observable
                && best.From == from
                && (best.Time - from).Sign * (latest - best.Time).Sign >= 0
                && (IncludesEvent || !best.IsAtEvent)
            );
        if (
            Observable.Problem != problem
            || !ceilings.Select(ceiling => ceiling.Origin).SequenceEqual(origins)
            || !Array.TrueForAll(ceilings, Covers)
            || !isSampleOwn
        )
        {
            throw new ArgumentException("The bounds do not cover one run of one formula.");
        }

        Upper = ceilings.Select(ceiling => ceiling.Upper).Aggregate(Ceiling.Higher);
        Best = best;
    }

    public Observable Observable { get; }

    public Rational From { get; }

    public Rational To { get; }

    /// <summary>Whether the run goes on from <see cref="To"/> to an event that ends it.</summary>
    public bool IncludesEvent { get; }

    /// <summary>The formula is defined throughout and at most this; null if that is not proved.</summary>
    public BigFloat? Upper { get; }

    /// <summary>A value that it takes, if one is known.</summary>
    public Sample? Best { get; }

    /// <summary>Holds the supremum. It is indeterminate unless both bounds are known.</summary>
    public Ball Value =>
        Upper is { } upper && Best is { Value: var value }
            ? Ball.Between(value.LowerBound(value.Precision + 8), upper, value.Precision)
            : Ball.Indeterminate;

    /// <summary>
    /// From one ceiling over the whole run for each origin, in order, and the formula that its end stands in for, if
    /// any.
    /// </summary>
    public static Supremum Of(Coverage coverage, IEnumerable<Ceiling> ceilings, Sample? best, string? formula) =>
        new(coverage.Problem, coverage.From, [.. coverage.Origins], [.. ceilings], best, formula);

    /// <inheritdoc cref="Of(Coverage, IEnumerable{Ceiling}, Sample?, string?)"/>
    public static Supremum Of(SetCoverage coverage, IEnumerable<Ceiling> ceilings, Sample? best, string? formula) =>
        new(coverage.Problem, coverage.From, [.. coverage.Origins], [.. ceilings], best, formula);

    /// <summary>The range of a formula, from its own supremum and that of its negation.</summary>
    public static CertifiedRange Range(Supremum above, Supremum below)
    {
        above.RequireOpposite(below);
        return new(-below.Value, above.Value);
    }

    /// <summary>Refuses all but the supremum of this formula's negation over the same run.</summary>
    public void RequireOpposite(Supremum other)
    {
        if (other.Observable != Observable.Negated || other.From != From || other.To != To)
        {
            throw new ArgumentException("The suprema are not those of a formula and its negation.");
        }
    }
}
