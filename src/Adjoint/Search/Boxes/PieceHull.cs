using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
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

        return excess;
    }

    private static Ball Centre(Ball ball) => Ball.Exact(ball.Midpoint, ball.Precision + 64);
}
