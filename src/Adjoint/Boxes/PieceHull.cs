using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Joins what the pieces of a box have proved up to one and the same time (docs/internals/certificate.md, B1).</summary>
internal static class PieceHull
{
    public static Findings Of(IReadOnlyList<Piece> pieces) => Of([.. pieces.Select(piece => piece.Findings)]);

    public static Findings Of(IReadOnlyList<Findings> pieces)
    {
        Findings first = pieces[0];
        if (pieces.Count == 1)
        {
            return first;
        }

        var points = new CertifiedPoint[first.Points.Length];
        for (int index = 0; index < points.Length; index++)
        {
            points[index] = new(
                first.Points[index].Time,
                Hull(pieces, findings => findings.Points[index].State),
                Hull(pieces, findings => findings.Points[index].Auxiliaries)
            );
        }

        var budget = new ErrorBudget[first.Budget.Length];
        var stability = new StabilityFactors[budget.Length];
        for (int index = 0; index < budget.Length; index++)
        {
            Ball centre = Centre(points[^1].State[index]);
            budget[index] = new(
                Largest(pieces, findings =>
                    findings.Budget[index].Data + (Centre(findings.Points[^1].State[index]) - centre).UpperMagnitude
                ),
                Largest(pieces, findings => findings.Budget[index].Discretisation),
                Largest(pieces, findings => findings.Budget[index].Roundoff),
                Largest(pieces, findings => findings.Budget[index].Nonlinear)
            );
            stability[index] = new(
                Largest(pieces, findings => findings.Stability[index].SD),
                Largest(pieces, findings => findings.Stability[index].SG),
                Largest(pieces, findings => findings.Stability[index].SC),
                Largest(pieces, findings => findings.Stability[index].SC2)
            );
        }

        return new(points, budget, stability);
    }

    /// <summary>
    /// For each piece that reached the end, how far its last ball sticks out of the hull of all the linear terms, as a share of
    /// that hull's radius, in the variable where this is most. A guess, to choose the pieces to cut.
    /// </summary>
    public static double[] Excess(IReadOnlyList<Piece> pieces)
    {
        double[] excess = new double[pieces.Count];
        for (int index = 0; index < pieces[0].Findings.Budget.Length; index++)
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

    private static NamedValues<Ball> Hull(IReadOnlyList<Findings> pieces, Func<Findings, NamedValues<Ball>> select)
    {
        NamedValues<Ball> first = select(pieces[0]);
        var hull = new Ball[first.Count];
        for (int index = 0; index < hull.Length; index++)
        {
            hull[index] = first[index];
            foreach (Findings piece in pieces)
            {
                hull[index] = Ball.Hull(hull[index], select(piece)[index]);
            }
        }

        return new(first.Names, hull);
    }

    private static Magnitude Largest(IReadOnlyList<Findings> pieces, Func<Findings, Magnitude> select)
    {
        Magnitude largest = Magnitude.Zero;
        foreach (Findings piece in pieces)
        {
            largest = Magnitude.Max(largest, select(piece));
        }

        return largest;
    }
}
