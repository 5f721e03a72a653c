using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Sets;

/// <summary>One cell's march, and what the search remembers of it in order to refine it.</summary>
internal sealed class SetPiece
{
    // A cell is cut no finer than this, which is near what doubles resolve.
    private const double NarrowestCell = 1.0 / (1L << 34);

    // Cutting has stalled when some generations together have moved the failure by less than this share of the time.
    private const double LeastProgress = 1.0 / 512;

    private readonly Request request;
    private readonly SetCosts costs;

    // How far each cell that this one was refined from came, the first one first.
    private readonly double[] ancestors;

    // For each input, how much of the highest terms is due to it.
    private readonly double[] blame;
    private readonly List<HistoryPoint> history = [];

    public SetPiece(Request request, SetCosts costs, CellPlan plan, double[] ancestors)
    {
        this.request = request;
        this.costs = costs;
        this.ancestors = ancestors;
        var origin = new SetOrigin(request.Problem, request.From, plan.Cell, costs.MonomialsOf(plan.Degree));
        March = new(origin, plan, request.Direction, request.Stops);
        blame = new double[plan.Cell.Length];
        Peaks = new double[origin.System.Dimension];
        Note();
    }

    public SetMarch March { get; }

    public double Reach => March.Reach;

    public bool HasFailed => March.Failure is not null;

    public double Work => (March.Stretches.Count + 1) * costs.StepWork(March.Plan.Degree);

    /// <summary>About the largest size that each component has had.</summary>
    public double[] Peaks { get; }

    /// <summary>The centre at each mesh point, kept only for the cell at the lowest corner.</summary>
    public IReadOnlyList<HistoryPoint> History => history;

    /// <summary>Whether further cuts would hardly move the time at which this piece fails.</summary>
    public bool HasStalled
    {
        get
        {
            int generations = 2 * blame.Length + 6;
            return ancestors.Length >= generations && Reach - ancestors[^generations] <= LeastProgress * Reach;
        }
    }

    /// <summary>Steps on until so much time is proved, the march fails or the token is cancelled.</summary>
    public void Advance(double reach, CancellationToken token)
    {
        while (Reach < reach && !HasFailed && !token.IsCancellationRequested && March.Step() is { } step)
        {
            Note();
            Blame(Math.Abs(step.Length.ToDouble()));
        }
    }

    /// <summary>
    /// The same cell with the highest degree, or else its halves; nothing if it is too narrow to cut.
    /// </summary>
    public SetPiece[] Refine()
    {
        CellPlan plan = March.Plan;
        int input = Enumerable.Range(0, blame.Length).MaxBy(index => (blame[index], plan.Cell[index].Width));
        CellPlan[] plans =
            plan.Degree < costs.LastDegree ? [plan.Sharper(costs.LastDegree)]
            : plan.Cell[input].Width > NarrowestCell ? plan.Halves(input)
            : [];
        return Array.ConvertAll(plans, finer => new SetPiece(request, costs, finer, [.. ancestors, Reach]));
    }

    private void Note()
    {
        TaylorModel[] models = March.Set.Models();
        for (int c = 0; c < models.Length; c++)
        {
            Peaks[c] = Math.Max(Peaks[c], models[c].Size);
        }

        if (Array.TrueForAll(March.Plan.Cell, range => range.Lower == -1))
        {
            double[] centre = Array.ConvertAll(models, model => model.Centre);
            history.Add(
                new(
                    March.Set.Time.ToDouble(),
                    centre,
                    Array.ConvertAll(models, model => Magnitude.FromDouble(model.Reach)),
                    0
                )
            );
        }
    }

    private void Blame(double length)
    {
        Monomials monomials = March.Origin.Space.Monomials;
        foreach ((int c, TaylorModel polynomial) in March.Set.Polynomials.Index())
        {
            // Each component counts by its own width, and hardly at all once its remainder has exploded.
            double weight = length / (polynomial.Reach + March.Set.Remainder.Hull[c]);
            int first = monomials.Count(Math.Max(1, polynomial.Degree - 2));
            for (int term = first; term < polynomial.Coefficients.Length && double.IsFinite(weight); term++)
            {
                double share = weight * Math.Abs(polynomial.Coefficients[term]);
                ReadOnlySpan<byte> powers = monomials.Powers(term);
                for (int input = 0; input < powers.Length; input++)
                {
                    blame[input] += powers[input] * share;
                }
            }
        }
    }
}
