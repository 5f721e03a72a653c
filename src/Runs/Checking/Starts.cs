using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>Proves that the saved starts of a run's marches together hold every initial value of its problem (docs/internals/run-format.md, V1).</summary>
internal static class Starts
{
    private const int Bits = 1 << 16;

    /// <summary>The starts, widened by whatever this release's rounding of the initial values needs.</summary>
    /// <exception cref="FaultyRunException">They leave a gap, or lie elsewhere.</exception>
    public static Ball[][] Cover(RunFolder run, IReadOnlyList<MarchHead> heads)
    {
        // Rounded inward, each cell lies within its start.
        Cell[] cells =
        [
            .. heads.Select(head => new Cell(
                Array.ConvertAll(head.Start, ball =>
                    BigFloat.Add(ball.Midpoint, -ball.Radius.ToBigFloat(), Bits, Rounding.Ceiling)
                ),
                Array.ConvertAll(head.Start, ball =>
                    BigFloat.Add(ball.Midpoint, ball.Radius.ToBigFloat(), Bits, Rounding.Floor)
                )
            )),
        ];
        Cell hull = cells.Aggregate(
            (left, right) =>
                new([.. left.Lower.Zip(right.Lower, BigFloat.Min)], [.. left.Upper.Zip(right.Upper, BigFloat.Max)])
        );
        if (!Fill(hull, cells))
        {
            throw new FaultyRunException(
                $"the marches that {run.PathOf(RunFolder.ClaimFile)} lists leave a gap in the box of uncertain inputs"
            );
        }

        int bits = heads[0].Plan.Bits;
        Ball[] values = run.Request.System.InitialValues(bits);
        var excess = new Magnitude[values.Length];
        for (int index = 0; index < values.Length; index++)
        {
            BigFloat below = BigFloat.Add(hull.Lower[index], -values[index].LowerBound(Bits), Bits, Rounding.Ceiling);
            BigFloat above = BigFloat.Add(values[index].UpperBound(Bits), -hull.Upper[index], Bits, Rounding.Ceiling);
            excess[index] = BigFloat.Max(BigFloat.Max(below, above), BigFloat.Zero).UpperMagnitude;
            if (
                !(
                    excess[index]
                    <= values[index].Radius.ScaleByPowerOfTwo(run.Request.System.IsUncertain(index) ? -20 : 2)
                        + values[index].UpperMagnitude.ScaleByPowerOfTwo(4 - bits)
                )
            )
            {
                throw new FaultyRunException(
                    $"{run.PathOf(RunFolder.ProblemFile)}: the initial value of {run.Request.System.Names[index]} is {excess[index]} away from where the saved steps start"
                );
            }
        }

        return
        [
            .. heads.Select(head =>
                head.Start.Zip(excess, (ball, extra) => extra.IsZero ? ball : ball.Widen(extra)).ToArray()
            ),
        ];
    }

    // Whether cells within a box fill it. Some plane through its middle must part them, as they came from halving it.
    private static bool Fill(Cell box, Cell[] cells)
    {
        if (Array.Exists(cells, cell => cell.Lower.SequenceEqual(box.Lower) && cell.Upper.SequenceEqual(box.Upper)))
        {
            return true;
        }

        for (int axis = 0; axis < box.Lower.Length; axis++)
        {
            BigFloat middle = BigFloat
                .Add(box.Lower[axis], box.Upper[axis], Bits, Rounding.Floor)
                .ScaleByPowerOfTwo(-1);
            Cell[] lower = Array.FindAll(cells, cell => cell.Upper[axis] <= middle),
                upper = Array.FindAll(cells, cell => cell.Upper[axis] > middle);
            if (lower.Length > 0 && upper.Length > 0 && Array.TrueForAll(upper, cell => cell.Lower[axis] >= middle))
            {
                return Fill(box with { Upper = With(box.Upper, axis, middle) }, lower)
                    && Fill(box with { Lower = With(box.Lower, axis, middle) }, upper);
            }
        }

        return false;
    }

    private static BigFloat[] With(BigFloat[] corner, int axis, BigFloat value) =>
        [.. corner[..axis], value, .. corner[(axis + 1)..]];

    private sealed record Cell(BigFloat[] Lower, BigFloat[] Upper);
}
