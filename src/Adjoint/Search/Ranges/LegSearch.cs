using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>
/// Branch and bound over the legs of one march, for one formula (docs/internals/ranges.md). The leg with the highest
/// ceiling is first bounded more sharply, and then split.
/// </summary>
internal sealed class LegSearch(Summit summit, Coverage coverage, StepController controller)
{
    // A formula may split each leg about so many times, and so many more in all.
    private const int SplitsPerLeg = 48,
        SpareSplits = 1000,
        MostSplits = 20_000;

    // A formula that hardly moves, such as a conserved energy, needs Taylor's theorem to an order like its digits.
    private const int HighestOrder = 64;

    // It counts as hardly moving where its slope explains less than 2^-this of the ceiling's height above it.
    private const int FlatBits = 10;

    // Splitting cannot lower a ceiling that lies less than 2^-this radii above the balls at its ends.
    private const int ExhaustedBits = 2;

    private static readonly int[] LowOrders = [1, 2];

    private readonly PriorityQueue<Entry, BigFloat?> open = new(Comparer<BigFloat?>.Create(HighestFirst));
    private readonly List<Ceiling> settled = [];

    private Observable Observable => summit.Observable;

    /// <summary>Ceilings that cover the legs, as low as the summit wants them or as they can be brought.</summary>
    public List<Ceiling> Run(IReadOnlyList<Leg> legs, CancellationToken token)
    {
        foreach (Leg leg in legs)
        {
            Add(leg, null);
        }

        int splits = Math.Min(SplitsPerLeg * legs.Count + SpareSplits, MostSplits);
        BigFloat? unbeatable = null;
        while (
            open.TryPeek(out Entry? top, out BigFloat? upper) && !summit.IsContentWith(upper) && !(upper <= unbeatable)
        )
        {
            token.ThrowIfCancellationRequested();
            if (splits == 0)
            {
                summit.IsCutShort = true;
                break;
            }

            open.Dequeue();
            if (!top.IsSharp)
            {
                Ceiling sharp = top.Leg.Passage.Sharp(Observable, LowOrders).Narrowed(top.Ceiling);
                Enqueue(
                    new(top.Leg, summit.IsContentWith(sharp.Upper) ? sharp : Flattened(top.Leg, sharp), IsSharp: true)
                );
            }
            else if (!IsExhausted(top) && top.Leg.Split(BestShare(top.Leg), controller) is { } parts)
            {
                splits--;
                Array.ForEach(parts, part => Add(part, top.Ceiling));
            }
            else if (Settle(top.Ceiling) is { } bound)
            {
                // An assertion may yet be refuted on a lower leg, but no lower leg can improve a range.
                unbeatable ??= summit.Assertion is null ? bound : null;
            }
            else if (summit.Assertion is null)
            {
                break;
            }
        }

        return [.. settled, .. open.UnorderedItems.Select(item => item.Element.Ceiling)];
    }

    private static int HighestFirst(BigFloat? left, BigFloat? right) =>
        left is { } one && right is { } other ? other.CompareTo(one) : left.HasValue.CompareTo(right.HasValue);

    private BigFloat? Settle(Ceiling ceiling)
    {
        settled.Add(ceiling);
        return ceiling.Upper;
    }

    private void Enqueue(Entry entry) => open.Enqueue(entry, entry.Ceiling.Upper);

    private void Add(Leg leg, Ceiling? outer)
    {
        Ceiling coarse = leg.Passage.Coarse(Observable);
        Enqueue(new(leg, outer is null ? coarse : coarse.Narrowed(outer), IsSharp: false));
        if (!summit.IsContentWith(coarse.Upper))
        {
            summit.Offer(Sample.Of(Observable, coverage, leg.Passage.Start));
        }
    }

    // Raises the order for as long as that shrinks the remainder.
    private Ceiling Flattened(Leg leg, Ceiling ceiling)
    {
        if (ceiling.Upper is not { } upper || leg.Passage.Expand(Observable) is not [[{ } expansion, ..]])
        {
            return ceiling;
        }

        Magnitude height = (Ball.Exact(upper, leg.Bits) - expansion.Value).UpperMagnitude;
        if (!(expansion.Term(1).LowerMagnitude <= height.ScaleByPowerOfTwo(-FlatBits)))
        {
            return ceiling;
        }

        Magnitude enough = summit.Tolerance.ScaleByPowerOfTwo(-FlatBits) + expansion.Value.Radius;
        Magnitude last = expansion.Remainder(2).UpperMagnitude;
        int order = 2;
        while (
            order < HighestOrder
            && last > enough
            && expansion.Remainder(order + 2).UpperMagnitude.ScaleByPowerOfTwo(2) < last
        )
        {
            order += 2;
            last = expansion.Remainder(order).UpperMagnitude;
        }

        return order == 2 ? ceiling : leg.Passage.Sharp(Observable, [order]).Narrowed(ceiling);
    }

    private bool IsExhausted(Entry entry)
    {
        Passage passage = entry.Leg.Passage;
        Rational elapsed = Rational.Abs(passage.Stretch.End - coverage.From);
        if (
            Rational.Abs(entry.Leg.Length) < Rational.Min(elapsed, 1).ScaleByPowerOfTwo(-entry.Leg.Bits)
            || elapsed < Rational.One.ScaleByPowerOfTwo(-4 * entry.Leg.Bits)
        )
        {
            return true;
        }

        foreach (Mark mark in new[] { passage.Start, passage.End }.OfType<Mark>())
        {
            Ball value = new Foothold(mark).Value(Observable);
            if (
                !value.IsFinite
                || entry.Ceiling.Upper <= value.Widen(value.Radius.ScaleByPowerOfTwo(-ExhaustedBits)).Upper
            )
            {
                return true;
            }
        }

        return false;
    }

    // Newton's step toward the peak of a concave formula, from the end that is nearer to it; otherwise the middle.
    private Rational BestShare(Leg leg)
    {
        Rational best = new(1, 2);
        if (leg.Passage.Expand(Observable) is not [{ } ends])
        {
            return best;
        }

        Rational nearest = best;
        foreach ((int end, Expansion expansion) in ends.Index())
        {
            Ball step = -expansion.Term(1) / expansion.Term(2).ScaleByPowerOfTwo(1);
            if (
                expansion.Remainder(2).IsNegative
                && step.IsPositive
                && step.Midpoint.Top > -leg.Bits
                && step.Midpoint.Top < 1
            )
            {
                // The step is good to about as many bits as it lies below one, so more would only lengthen the times.
                Rational share = step.Midpoint.Round(FlatBits - (int)step.Midpoint.Top, out _).ToRational();
                best =
                    share >= nearest ? best
                    : end == 0 ? share
                    : 1 - share;
                nearest = Rational.Min(nearest, share);
            }
        }

        return best;
    }

    private sealed record Entry(Leg Leg, Ceiling Ceiling, bool IsSharp);
}
