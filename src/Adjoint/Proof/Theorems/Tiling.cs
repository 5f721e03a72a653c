using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>Whether boxes that came from halving one box fill it (docs/internals/certificate.md, B2).</summary>
internal static class Tiling
{
    private const int Bits = 1 << 16;

    /// <summary>
    /// For each component, at least how far the values reach out of the box that the boxes fill; null if they leave a
    /// gap.
    /// </summary>
    public static Magnitude[]? Excess(IReadOnlyList<Ball[]> boxes, Ball[] values)
    {
        Cell[] cells = [.. boxes.Select(Inside)];
        Cell hull = cells.Aggregate(
            (left, right) =>
                new([.. left.Lower.Zip(right.Lower, BigFloat.Min)], [.. left.Upper.Zip(right.Upper, BigFloat.Max)])
        );
        if (!Fill(hull, cells))
        {
            return null;
        }

        var excess = new Magnitude[values.Length];
        for (int c = 0; c < values.Length; c++)
        {
            BigFloat below = BigFloat.Add(hull.Lower[c], -values[c].LowerBound(Bits), Bits, Rounding.Ceiling);
            BigFloat above = BigFloat.Add(values[c].UpperBound(Bits), -hull.Upper[c], Bits, Rounding.Ceiling);
            bool isCopied =
                boxes.Count == 1
                && boxes[0][c].Midpoint == values[c].Midpoint
                && boxes[0][c].Radius >= values[c].Radius;
            excess[c] = isCopied
                ? Magnitude.Zero
                : BigFloat.Max(BigFloat.Max(below, above), BigFloat.Zero).UpperMagnitude;
        }

        return excess;
    }

    // Rounded inward, a cell lies within its box.
    private static Cell Inside(Ball[] box) =>
        new(
            Array.ConvertAll(box, ball =>
                BigFloat.Add(ball.Midpoint, -ball.Radius.ToBigFloat(), Bits, Rounding.Ceiling)
            ),
            Array.ConvertAll(box, ball => BigFloat.Add(ball.Midpoint, ball.Radius.ToBigFloat(), Bits, Rounding.Floor))
        );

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
