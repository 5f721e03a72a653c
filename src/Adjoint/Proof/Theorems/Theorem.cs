using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>
/// What a certificate claims: for every initial value of the problem, the solution from <see cref="From"/> exists up to
/// the last point, is unique, and lies in the balls of each point.
/// </summary>
internal sealed class Theorem
{
    [KernelOnly]
    public Theorem(Problem problem, Rational from, CertifiedPoint[] points, ErrorBudget[] budget)
    {
        Problem = problem;
        From = from;
        Points = points.AsReadOnly();
        Budget = budget.AsReadOnly();
    }

    public Problem Problem { get; }

    public Rational From { get; }

    public IReadOnlyList<CertifiedPoint> Points { get; }

    /// <summary>Each variable's error at the last point, by cause.</summary>
    public IReadOnlyList<ErrorBudget> Budget { get; }

    /// <summary>
    /// Values of each variable and auxiliary quantity that are taken at the last point, where some are known.
    /// </summary>
    public NamedValues<AttainedValues>? Attained { get; [KernelOnly] init; }

    /// <summary>
    /// The same, with the narrower ball wherever another theorem of this problem has a point at the same time.
    /// </summary>
    public Theorem Narrowed(Theorem other)
    {
        if (other.Problem != Problem || other.From != From)
        {
            throw new ArgumentException("The theorems are about different solutions.");
        }

        Dictionary<Rational, CertifiedPoint> known = other.Points.ToDictionary(point => point.Time);
        CertifiedPoint[] points =
        [
            .. Points.Select(point =>
                known.TryGetValue(point.Time, out CertifiedPoint? twin) ? point.Narrowed(twin) : point
            ),
        ];
        bool IsOthers(int c) =>
            other.Points[^1].Time == Points[^1].Time && other.Points[^1].State[c].Radius < Points[^1].State[c].Radius;
        return new(Problem, From, points, [.. Budget.Select((own, c) => IsOthers(c) ? other.Budget[c] : own)])
        {
            Attained = Attained,
        };
    }

    /// <summary>Joins what the pieces of a box prove at the same times (docs/internals/certificate.md, B1).</summary>
    public static Theorem Of(Coverage coverage, IReadOnlyList<Findings> findings)
    {
        Findings[] pieces = [.. findings];
        coverage.Require(Array.ConvertAll(pieces, piece => piece.Origin));
        Findings first = pieces[0];
        if (pieces.Length == 1)
        {
            return new(coverage.Problem, coverage.From, [.. first.Points], [.. first.Budget])
            {
                Attained = first.Attained,
            };
        }

        if (!Array.TrueForAll(pieces, piece => Times(piece).SequenceEqual(Times(first))))
        {
            throw new ArgumentException("The pieces report different times.");
        }

        var points = new CertifiedPoint[first.Points.Count];
        for (int index = 0; index < points.Length; index++)
        {
            points[index] = new(
                first.Points[index].Time,
                Hull(pieces, piece => piece.Points[index].State),
                Hull(pieces, piece => piece.Points[index].Auxiliaries)
            );
        }

        ErrorBudget[] budget = [.. points[^1].State.Select((ball, c) => LargestBudget(pieces, c, Centre(ball)))];
        return new(coverage.Problem, coverage.From, points, budget);
    }

    /// <summary>The same with further points, which lie before the last.</summary>
    public Theorem Including(IEnumerable<MarkHull> hulls)
    {
        List<CertifiedPoint> points = [.. Points];
        foreach (MarkHull hull in hulls)
        {
            CertifiedPoint point = hull.ToPoint();
            bool isInside =
                (point.Time - From).Sign != -(Points[^1].Time - From).Sign && Distance(point) < Distance(Points[^1]);
            if (hull.Coverage.Problem != Problem || hull.Coverage.From != From || !isInside)
            {
                throw new ArgumentException("The point belongs to another run.");
            }

            points.Add(point);
        }

        return new(Problem, From, [.. points.OrderBy(Distance)], [.. Budget]) { Attained = Attained };
    }

    /// <summary>
    /// The same, where each point whose time stands in for a formula holds at that formula too, if that can be proved.
    /// </summary>
    public Theorem Covering(IReadOnlyDictionary<Rational, string> formulas)
    {
        CertifiedPoint Cover(CertifiedPoint point) =>
            point.Exactly is null && formulas.TryGetValue(point.Time, out string? formula)
                ? TimeShift.Cover(Problem, From, point, formula) ?? point
                : point;
        return formulas.Count == 0
            ? this
            : new(Problem, From, [.. Points.Select(Cover)], [.. Budget]) { Attained = Attained };
    }

    private static IEnumerable<Rational> Times(Findings piece) => piece.Points.Select(point => point.Time);

    private static Ball Centre(Ball ball) => Ball.Exact(ball.Midpoint, ball.Precision + 64);

    // A piece's distance from the centre of the hull is due to the data.
    private static ErrorBudget LargestBudget(Findings[] pieces, int c, Ball centre) =>
        new(
            pieces.Max(piece => piece.Budget[c].Data + (Centre(piece.Points[^1].State[c]) - centre).UpperMagnitude),
            pieces.Max(piece => piece.Budget[c].Discretisation),
            pieces.Max(piece => piece.Budget[c].Roundoff),
            pieces.Max(piece => piece.Budget[c].Nonlinear)
        );

    private static NamedValues<Ball> Hull(Findings[] pieces, Func<Findings, NamedValues<Ball>> select)
    {
        NamedValues<Ball> first = select(pieces[0]);
        Ball[] hull = [.. first];
        foreach (Findings piece in pieces)
        {
            for (int index = 0; index < hull.Length; index++)
            {
                hull[index] = Ball.Hull(hull[index], select(piece)[index]);
            }
        }

        return new(first.Names, hull);
    }

    private Rational Distance(CertifiedPoint point) => Rational.Abs(point.Time - From);
}
