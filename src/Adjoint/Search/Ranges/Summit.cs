using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>The search for one formula's supremum: what is wanted of it, and what has been found.</summary>
/// <param name="observable">The formula.</param>
/// <param name="from">The start of the run.</param>
/// <param name="to">The time that it reached.</param>
internal sealed class Summit(Observable observable, Rational from, Rational to)
{
    private const int BandParts = 320;

    public Observable Observable => observable;

    /// <summary>The digits that are wanted of the supremum, if it is reported.</summary>
    public int? Digits { get; init; }

    /// <summary>
    /// The assertion that fails where the formula is positive, if there is one. With neither it is only drawn.
    /// </summary>
    public Assertion? Assertion { get; init; }

    /// <summary>No later value counts. It lies before the time reached where that stands in for a formula.</summary>
    public required Rational Latest { get; init; }

    /// <summary>The greatest value that is known to be taken.</summary>
    public Sample? Best { get; private set; }

    /// <summary>One ceiling over the whole run for each origin.</summary>
    public List<Ceiling> Ceilings { get; } = [];

    /// <summary>An upper bound on each of some equal parts of the run, for plots.</summary>
    public double[] Band { get; } = [.. Enumerable.Repeat(double.NegativeInfinity, BandParts)];

    /// <summary>Whether the search ran out of work, so that more precision would not help it.</summary>
    public bool IsCutShort { get; set; }

    public bool IsWanted => Digits is not null || (Assertion is not null && !Assertion.IsBrokenBy(Best));

    /// <summary>Whether what is wanted has not been found.</summary>
    public bool IsOpen => !Ceilings.TrueForAll(ceiling => IsContentWith(ceiling.Upper));

    /// <summary>
    /// How far apart the bounds on the supremum may be. One that may be zero is held to twice the digits.
    /// </summary>
    public Magnitude Tolerance
    {
        get
        {
            Magnitude goal = Shortfall.GoalFor(Digits ?? 0);
            return Digits is null ? Magnitude.Zero
                : Best is { Value.ContainsZero: false } ? goal * Best.Value.LowerMagnitude
                : (goal * goal).ScaleByPowerOfTwo(Shortfall.PrintingBits);
        }
    }

    /// <summary>Whether a ceiling this high needs no more work.</summary>
    public bool IsContentWith(BigFloat? upper)
    {
        if (!IsWanted || Assertion is not null)
        {
            return !IsWanted || Assertion!.IsKeptBy(upper);
        }

        if (upper is not { } bound || Best is null)
        {
            return false;
        }

        Ball gap = Ball.Exact(bound, Best.Value.Precision) - Best.Value;
        return gap.IsNegative || gap.UpperMagnitude <= Tolerance;
    }

    public void Offer(Sample? sample)
    {
        if (
            sample is not null
            && (sample.Time - Latest).Sign != (to < from ? -1 : 1)
            && (Best is null || sample.Value.Lower > Best.Value.Lower)
        )
        {
            Best = sample;
        }
    }

    /// <summary>Draws ceilings that cover one origin's run, in any order, and gives them as one.</summary>
    public Ceiling Join(IEnumerable<Ceiling> parts)
    {
        Ceiling[] chain = [.. parts.OrderBy(part => Rational.Abs(part.Start - from))];
        int Part(Rational time) =>
            from == to ? 0 : Math.Min((int)(((time - from) / (to - from)).ToDouble() * BandParts), BandParts - 1);
        foreach (Ceiling ceiling in chain)
        {
            double upper = ceiling.Upper?.ToDouble() ?? double.PositiveInfinity;
            foreach (ref double bound in Band.AsSpan(Part(ceiling.Start)..(Part(ceiling.End) + 1)))
            {
                bound = Math.Max(bound, upper);
            }
        }

        return Ceiling.Join(chain);
    }

    /// <summary>Forgets the ceilings, before the run is surveyed again.</summary>
    public void Restart()
    {
        Ceilings.Clear();
        Array.Fill(Band, double.NegativeInfinity);
        IsCutShort = false;
    }
}
