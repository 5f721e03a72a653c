using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>A condition that is to hold at all times and for all inputs (docs/internals/ranges.md, U5).</summary>
internal sealed class Assertion(Formulas formulas, Condition condition)
{
    public Condition Condition => condition;

    /// <summary>The left side minus the right.</summary>
    public Observable Difference { get; } = new(formulas, condition.Left - condition.Right);

    /// <summary>Whether the condition fails where the two sides are equal.</summary>
    public bool IsStrict => condition.Comparison is SwitchKind.Less or SwitchKind.Greater;

    /// <summary>Whether the condition fails where the difference has this sign, 1 or −1.</summary>
    public bool Forbids(int sign) =>
        sign > 0
            ? condition.Comparison is not (SwitchKind.Greater or SwitchKind.GreaterOrEqual)
            : condition.Comparison is not (SwitchKind.Less or SwitchKind.LessOrEqual);

    /// <summary>Whether a bound on a forbidden excess leaves the condition true.</summary>
    public bool IsKeptBy(BigFloat? upper) => upper is { } bound && (bound.Sign < 0 || (bound.IsZero && !IsStrict));

    /// <summary>Whether a value of a forbidden excess makes it false.</summary>
    public bool IsBrokenBy(Sample? sample) =>
        sample is { IsAtEvent: false }
        && (IsStrict ? Ball.GreaterOrEqual(sample.Value, Ball.Zero) : Ball.Greater(sample.Value, Ball.Zero)) == true;

    /// <summary>The verdict where nothing is known.</summary>
    public CertifiedAssertion Undecided() => new(condition.Text, AssertionVerdict.Undecided, null);

    /// <summary>
    /// The verdict for a run that was to end at a time, from the suprema of the difference and of its negation.
    /// </summary>
    public CertifiedAssertion Judge(Supremum above, Supremum below, Rational end)
    {
        above.RequireOpposite(below);
        if (above.Observable != Difference || (above.To - above.From).Sign * (end - above.To).Sign < 0)
        {
            throw new ArgumentException("The suprema are of another formula, or of a longer run.");
        }

        bool isKept = above.To == end || (above.IncludesEvent && below.IncludesEvent);
        foreach ((int sign, Supremum excess) in new[] { (1, above), (-1, below) }.Where(side => Forbids(side.Item1)))
        {
            if (IsBrokenBy(excess.Best))
            {
                return new(condition.Text, AssertionVerdict.Refuted, WitnessOf(excess.Best!, sign));
            }

            isKept &= IsKeptBy(excess.Upper);
        }

        return isKept ? new(condition.Text, AssertionVerdict.Proved, null) : Undecided();
    }

    private static Witness WitnessOf(Sample sample, int sign)
    {
        IReadOnlyList<string> names = sample.Choice.Whole.InputNames;
        return new(
            sample.Time,
            new(names, [.. names.Select(sample.Choice.Exact.ValueOf)]),
            sign > 0 ? sample.Value : -sample.Value
        );
    }
}
