using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Intervals;

namespace Certode.Dynamics.Proof;

/// <summary>
/// The solutions of a model over one period, and their derivatives. Time is counted in periods from the start, which
/// makes the period a parameter like any other (docs/internals/orbits.md, O1).
/// </summary>
internal sealed class Flow
{
    /// <summary>The precision of <see cref="Determinant"/>.</summary>
    public const int VolumeBits = 96;

    private const string PeriodName = "~~period";

    private static readonly Expression Period = Expression.Symbol(PeriodName, true);

    private readonly Model model;
    private readonly IRunner runner;
    private readonly Definition[] variables;
    private readonly Reset[] resets;

    public Flow(Model model, IRunner runner)
    {
        this.model = model;
        this.runner = runner;
        (Definition[] timed, resets) = model.WithTime(model.Problem.StartTime + (Period * Expression.Time));
        variables = [.. timed.Select(variable => variable with { Formula = Period * variable.Formula })];
    }

    /// <summary>Every number in a finite ball.</summary>
    public static Quantity QuantityOf(Ball ball) =>
        new(ball.Midpoint.ToRational(), ball.IsExact ? null : (Expression)ball.Radius.ToRational());

    /// <summary>The problem that starts from a finite box of the model's inputs, and passes one period from t = 0 to 1.</summary>
    public Problem From(BallVector box, Quantity period)
    {
        IEnumerable<Definition> starts = variables.Select(
            (variable, index) => variable with { Value = QuantityOf(box[index]), ValuePlace = null }
        );
        IEnumerable<Definition> deviations = model.Deviations.Select(
            (name, index) => new Definition(name) { Value = QuantityOf(box[model.Dimension + index]) }
        );
        Definition[] parameters = [.. deviations, .. model.Parameters, new(PeriodName) { Value = period }];
        return new(model.Problem.Name, [.. starts], parameters, []) { Duration = 1, Resets = resets };
    }

    /// <summary>Encloses the state after one period.</summary>
    public BallVector End(BallVector box, Quantity period) =>
        Ends([From(box, period)], box.Precision)?[0] ?? BallVector.Indeterminate(model.Dimension);

    /// <summary>Encloses the state after one period and its derivative by the inputs; null if that may not exist.</summary>
    public (BallVector End, BallMatrix Derivative)? Linearise(BallVector box, Quantity period)
    {
        if (!model.IsClearOfResets(box))
        {
            return null;
        }

        Problem problem = From(box, period);
        Problem[] columns = [.. model.Inputs.Select(input => Variation.Of(problem, input))];
        if (Ends(columns, box.Precision) is not { } ends)
        {
            return null;
        }

        BallVector end = ends[0][..model.Dimension];
        var derivative = new BallMatrix(model.Dimension, columns.Length, (i, j) => ends[j][columns[j].Tangents + i]);
        return model.IsClearOfResets([.. end, .. box[model.Dimension..]]) ? (end, derivative) : null;
    }

    /// <summary>Encloses the determinant of the derivative by the state, by Liouville's formula (O4). The model is smooth.</summary>
    public Ball Determinant(BallVector box, Quantity period)
    {
        Problem problem = From(box.WithPrecision(VolumeBits), period);
        var slopes = new SmoothFunction(
            [.. variables.Select(variable => variable.Formula)],
            [.. model.Inputs, PeriodName],
            model.Meaning
        );
        Expression divergence = slopes
            .Derivatives()
            .Where(entry => entry.Row == entry.Input)
            .Aggregate((Expression)0, (sum, entry) => sum + entry.Formula);
        Definition[] joined = [.. problem.VariableDefinitions, new("~~volume") { Formula = divergence }];
        Problem withVolume = new(problem.Name, joined, problem.ParameterDefinitions, []) { Duration = 1 };
        return Ends([withVolume], VolumeBits) is [var end] ? Ball.Exp(end[^1]) : Ball.Indeterminate;
    }

    /// <summary>Whether no solution from the box is in the box again between a third and a half of the period (O2).</summary>
    public bool StaysAway(BallVector box, Quantity period)
    {
        Problem problem = From(box, period);
        Disc[] start = [.. box[..model.Dimension].Select(Disc.FromBall)];
        bool IsAway(Stretch stretch) => start.Where((disc, c) => !(stretch.Hull[c] - disc).LowerMagnitude.IsZero).Any();

        Rational reached = new(1, 3);
        Rational half = new(1, 2);
        bool holdsAtHalf = false;
        foreach (Stretch stretch in runner.Cover(problem, reached, half, IsAway, box.Precision))
        {
            if (
                !StartsFromAllOf(problem, stretch.Origin)
                || stretch.Start > reached
                || stretch.End < reached
                || !IsAway(stretch)
            )
            {
                return false;
            }

            reached = Rational.Max(reached, stretch.End);
            holdsAtHalf |= stretch.Holds(half);
        }

        return holdsAtHalf;
    }

    /// <summary>Whether the solutions from an origin include all those of a problem.</summary>
    public static bool StartsFromAllOf(Problem problem, Origin origin)
    {
        BallVector box = [.. origin.Box];
        return origin.Problem == problem
            && origin.Time.IsZero
            && box.Contains([.. origin.System.InitialValues(box.Precision)]);
    }

    private BallVector[]? Ends(Problem[] problems, int bits)
    {
        IReadOnlyList<Theorem?> theorems = runner.Solve(problems, bits);
        var ends = new BallVector[problems.Length];
        for (int index = 0; index < ends.Length; index++)
        {
            if (
                theorems[index] is not { From.IsZero: true } theorem
                || theorem.Problem != problems[index]
                || theorem.Points[^1].Time != 1
            )
            {
                return null;
            }

            ends[index] = [.. theorem.Points[^1].State];
        }

        return ends;
    }
}
