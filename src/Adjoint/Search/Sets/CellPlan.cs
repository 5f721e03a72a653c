using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>The choices that fix every step of one polynomial set. No bound trusts them.</summary>
/// <param name="Cell">The range of each input, within [−1, 1].</param>
/// <param name="Degree">The degree in the inputs.</param>
/// <param name="Bits">A step's own error aims at 2^-bits of the set's width.</param>
internal sealed record CellPlan(Interval[] Cell, int Degree, int Bits)
{
    private const int FirstBits = 18;

    // Each refinement also asks for more accurate steps, in case those were the cause.
    private const int MoreBits = 2,
        MostBits = 32;

    public static CellPlan Whole(int inputs, int degree) =>
        new([.. Enumerable.Repeat(new Interval(-1, 1), inputs)], degree, FirstBits);

    public CellPlan Sharper(int degree) => new(Cell, degree, Math.Max(Bits, Math.Min(Bits + MoreBits, MostBits)));

    public CellPlan[] Halves(int input)
    {
        Interval range = Cell[input];
        CellPlan With(Interval half) =>
            Sharper(Degree) with
            {
                Cell = [.. Cell[..input], half, .. Cell[(input + 1)..]],
            };
        return [With(new(range.Lower, range.Midpoint)), With(new(range.Midpoint, range.Upper))];
    }
}
