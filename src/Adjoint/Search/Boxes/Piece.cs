using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Sets;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>A part of the box of uncertain inputs, and the march from its centre.</summary>
internal sealed class Piece : IStepObserver
{
    private const int MostHalvings = 32;

    // The forward bound at earlier times can be this many doublings above the dual's at the last.
    private const int VisibleBits = 8;

    // For each uncertain input, how much of the nonlinear term it has caused.
    private readonly double[] blame;

    private Piece(March march)
    {
        March = march;
        blame = new double[march.Initial.Length];
    }

    public March March { get; }

    public Stop? Stop { get; private set; }

    /// <summary>What the march proved.</summary>
    public Findings Findings { get; private set; } = null!;

    /// <summary>
    /// Whether the end was reached, and the linear term is nearly all of each ball at each reported time.
    /// </summary>
    public bool IsTight =>
        Stop is null
        && Findings
            .Outlines.Index()
            .All(point => Values(point.Index).Index().All(value => IsSlight(value.Index, point.Item, value.Item)));

    /// <summary>
    /// Whether it has been cut so often across one input that what fails is a single value, as on a guard.
    /// </summary>
    public bool IsSliverOf(Ball[] whole) =>
        March
            .Initial.Index()
            .Any(own =>
                March.Request.System.IsUncertain(own.Index)
                && own.Item.Radius.ScaleByPowerOfTwo(MostHalvings) < whole[own.Index].Radius
            );

    /// <summary>The variables and then the auxiliary quantities at one of the points.</summary>
    public Ball[] Values(int point) => [.. Findings.Points[point].State, .. Findings.Points[point].Auxiliaries];

    /// <summary>Whether settings that the user fixed cause a visible part of the width, which no cut narrows.</summary>
    public bool ShowsItsMethod =>
        March.Request.Options is not { Step: null, Degree: null, Precision: null }
        && Findings.Budget.Any(budget =>
            (budget.Discretisation + budget.Roundoff).ScaleByPowerOfTwo(VisibleBits) > budget.Data + budget.Nonlinear
        );

    /// <summary>
    /// The largest size that a variable has had. That of any of them stands in for an auxiliary quantity's.
    /// </summary>
    public Magnitude PeakOf(int index) =>
        index < Findings.Budget.Count ? March.Floors.Peaks[index] : Radii.Largest(March.Floors.Peaks);

    public static Piece Run(
        Request request,
        MarchPlan plan,
        Ball[] box,
        int tracePoints,
        StepController controller,
        ProgressMeter? progress
    )
    {
        var piece = new Piece(new(request, plan, box, tracePoints));
        piece.March.Observer = piece;
        piece.Stop = piece.March.Run(controller, progress);
        piece.Findings = piece.March.Conclude();
        return piece;
    }

    public void Add(ProvedStep step)
    {
        ProvedRun tube = March.Proved;
        for (int input = 0; input < blame.Length; input++)
        {
            Magnitude[] share = March.Request.System.IsUncertain(input) ? tube.NonlinearShareOf(input) : [];
            for (int row = 0; row < share.Length; row++)
            {
                blame[input] += tube.Radius[row].IsZero ? 0 : (share[row] / tube.Radius[row]).ToDouble();
            }
        }
    }

    /// <summary>Two boxes that together are exactly this one, cut across the input that is most to blame.</summary>
    public (Ball[] Lower, Ball[] Upper) Halves(Ball[] whole)
    {
        Ball[] box = March.Initial;
        int cut = -1;
        Magnitude Share(int input) => box[input].Radius / whole[input].Radius;
        for (int input = 0; input < box.Length; input++)
        {
            // With no blame to go by, the input that has been cut least is next.
            if (
                March.Request.System.IsUncertain(input)
                && (cut < 0 || blame[input] > blame[cut] || (blame[input] == blame[cut] && Share(input) > Share(cut)))
            )
            {
                cut = input;
            }
        }

        Magnitude half = box[cut].Radius.ScaleByPowerOfTwo(-1);
        Ball[] lower = box.AsSpan().ToArray(),
            upper = box.AsSpan().ToArray();
        lower[cut] = new(BigFloat.AddExact(box[cut].Midpoint, -half.ToBigFloat()), half, box[cut].Precision);
        upper[cut] = new(BigFloat.AddExact(box[cut].Midpoint, half.ToBigFloat()), half, box[cut].Precision);
        return (lower, upper);
    }

    // Whether the ball of a variable or an auxiliary quantity adds little to the radius of its linear term.
    private bool IsSlight(int index, Outline? outline, Ball ball)
    {
        Magnitude linear = outline?.Linear(index) ?? Magnitude.Zero;
        Magnitude yardstick = Looseness.Yardstick(linear.ScaleByPowerOfTwo(1), ball, PeakOf(index));
        return ball.IsFinite
            && Magnitude.SubtractDown(ball.Radius, linear) <= yardstick * Magnitude.FromDouble(Looseness.Tolerance);
    }
}
