using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>The pieces of a box, taken together.</summary>
internal static class PieceHull
{
    /// <summary>What pieces prove that fill the box and stand at one time.</summary>
    public static Theorem Of(IReadOnlyList<Piece> pieces) =>
        Theorem.Of(March.Cover([.. pieces.Select(piece => piece.March)]), [.. pieces.Select(piece => piece.Findings)]);

    /// <summary>
    /// For each piece that reached the end, how far its last ball sticks out of the hull of all the linear terms, as a
    /// share of that hull's radius, in the variable where this is most. A guess, to choose the pieces to cut.
    /// </summary>
    public static double[] Excess(IReadOnlyList<Piece> pieces)
    {
        double[] excess = new double[pieces.Count];
        for (int index = 0; index < pieces[0].Findings.Budget.Count; index++)
        {
            Ball? linear = null;
            foreach (Piece piece in pieces.Where(piece => piece.Stop is null))
            {
                ErrorBudget budget = piece.Findings.Budget[index];
                Ball centre = Centre(piece.Findings.Points[^1].State[index]);

                // No cut narrows a value that the inputs hardly move.
                Magnitude solver = budget.Discretisation + budget.Roundoff;
                Ball own = centre.Widen(budget.Data + (budget.Data < solver ? solver.ScaleByPowerOfTwo(16) : solver));
                linear = linear is { } sofar ? Ball.Hull(sofar, own) : own;
            }

            for (int number = 0; number < excess.Length; number++)
            {
                if (pieces[number].Stop is null && linear is { } hull)
                {
                    Magnitude beyond = Magnitude.SubtractDown(
                        (pieces[number].Findings.Points[^1].State[index] - Centre(hull)).UpperMagnitude,
                        hull.Radius
                    );
                    beyond = Magnitude.Min(beyond, pieces[number].Findings.Budget[index].Nonlinear);
                    excess[number] = Math.Max(excess[number], beyond.IsZero ? 0 : (beyond / hull.Radius).ToDouble());
                }
            }
        }

        for (int point = 0; point < pieces.Max(piece => piece.Findings.Points.Count); point++)
        {
            RaiseByOutlines(excess, pieces, point);
        }

        return excess;
    }

    // The same for the values that have no dual: those at an earlier time, and the auxiliary quantities.
    private static void RaiseByOutlines(double[] excess, IReadOnlyList<Piece> pieces, int point)
    {
        (int Index, Piece Item)[] whole =
        [
            .. pieces
                .Index()
                .Where(pair =>
                    pair.Item.Stop is null && !pair.Item.ShowsItsMethod && point < pair.Item.Findings.Points.Count
                ),
        ];
        if (whole.Length == 0)
        {
            return;
        }

        Findings first = whole[0].Item.Findings;
        Ball[][] balls = Array.ConvertAll(whole, pair => pair.Item.Values(point));
        for (int index = point == first.Points.Count - 1 ? first.Budget.Count : 0; index < balls[0].Length; index++)
        {
            Ball hull = whole
                .Select(
                    (pair, number) =>
                        Centre(balls[number][index])
                            .Widen(pair.Item.Findings.Outlines[point]?.Linear(index) ?? Magnitude.Zero)
                )
                .Aggregate(Ball.Hull);
            Magnitude yardstick = Looseness.Yardstick(hull.Radius, hull, whole[0].Item.PeakOf(index));
            foreach (
                (int number, Ball[] own) in balls.Index().Where(pair => pair.Item[index].IsFinite && !hull.IsExact)
            )
            {
                Magnitude beyond = Magnitude.SubtractDown((own[index] - Centre(hull)).UpperMagnitude, hull.Radius);
                excess[whole[number].Index] = Math.Max(excess[whole[number].Index], (beyond / yardstick).ToDouble());
            }
        }
    }

    private static Ball Centre(Ball ball) => Ball.Exact(ball.Midpoint, ball.Precision + 64);
}
