using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>The balls, budget and factors that marches have proved. Budget and factors are for the last point.</summary>
internal sealed record Findings(CertifiedPoint[] Points, ErrorBudget[] Budget, StabilityFactors[] Stability)
{
    private const int AuxiliaryGuardBits = 32;

    /// <summary>Runs the dual sweep of a march. The last point takes the better of the tube's bound and the dual's.</summary>
    public static Findings Of(March march)
    {
        Mark end = march.Here();
        (ErrorBudget[] budget, StabilityFactors[] stability) = march.SweepFrom(end);
        var bound = new Magnitude[budget.Length];
        for (int index = 0; index < bound.Length; index++)
        {
            bound[index] = Magnitude.Min(end.Bound[index], budget[index].Total);
        }

        IReadOnlyList<Mark> marks = march.Marks;
        var points = new CertifiedPoint[
            marks.Count > 0 && marks[^1].Steps == end.Steps ? marks.Count : marks.Count + 1
        ];
        for (int index = 0; index < points.Length; index++)
        {
            points[index] = PointAt(
                march.Request,
                index < points.Length - 1 ? marks[index] : end with { Bound = bound }
            );
        }

        int count = march.Request.Problem.Variables.Count;
        return new(points, budget[..count], stability[..count]);
    }

    /// <summary>The balls at a mesh point, with the auxiliary quantities evaluated on them.</summary>
    public static CertifiedPoint PointAt(Request request, Mark mark)
    {
        var state = new Ball[mark.State.Length];
        for (int index = 0; index < state.Length; index++)
        {
            state[index] = new(mark.State[index], mark.Bound[index], mark.Bits);
        }

        int bits = mark.Bits + AuxiliaryGuardBits;
        Ball[] auxiliaries =
            request.Problem.Auxiliaries.Count == 0
                ? []
                : request.System.Auxiliaries.Evaluate(state, Ball.FromRational(mark.Time, bits), bits);
        return new(
            mark.Time,
            new(request.Problem.Variables, state[..request.Problem.Variables.Count]),
            new(request.Problem.Auxiliaries, auxiliaries)
        );
    }
}
