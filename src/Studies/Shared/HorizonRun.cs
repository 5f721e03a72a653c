using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// A run at a fixed precision that finds its certified horizon (docs/internals/certificate.md, H1). Unlike a solve it
/// keeps no record of its steps, and it can go on, unproved, after its proof has ended.
/// </summary>
internal sealed class HorizonRun : IDisposable
{
    private const int MaxShortenings = 6;

    // Within a quarter of a step the error's bound grows by little more than the error.
    private const int MaxShorteningsAtEnd = 2;

    private readonly StudyContext context;
    private readonly StepController controller;
    private readonly ToleranceFloors floors;
    private readonly Magnitude limit;
    private readonly Rational minLength;
    private readonly int fullBits;
    private readonly Pace pace = new();
    private ProvedPath? tube;
    private MarchState march;
    private int bits;

    public HorizonRun(StudyContext context, int digits, Rational? tolerance)
    {
        this.context = context;
        bits = fullBits = MarchPlan.BitsFor(digits);
        Ball[] initial = context.System.InitialValues(bits);
        controller = new StepController(context.System, context.Options.Family, 1, context.Token);
        march = MarchState.Begin(context.From, [.. initial.Select(value => value.Midpoint)]);
        tube = new ProvedPath(new Origin(context.Problem, context.From, initial), QrFrames.Guide);
        floors = new ToleranceFloors(ToleranceFloors.Initial(initial));
        limit = tolerance is Rational given ? RoundNumbers.Size(given) : Magnitude.Infinity;
        minLength = Rational.Min(context.Span, 1).ScaleByPowerOfTwo(-64);
        Horizon = new CertifiedHorizon(context.From, null);
    }

    /// <summary>A fixed degree, or null to choose one.</summary>
    public int? Degree { get; init; }

    /// <summary>A fixed step, or null to choose one.</summary>
    public Rational? Length { get; init; }

    public Rational Time => march.Time;

    public BigFloat[] State => march.State;

    /// <summary>A bound on the maximum-norm error at <see cref="Time"/>; infinite once the proof has ended.</summary>
    public Magnitude Bound => tube is null ? Magnitude.Infinity : Radii.Largest(tube.Bound);

    public CertifiedHorizon Horizon { get; private set; }

    /// <summary>A clause that says why no further step can be taken; null while one can.</summary>
    public string? Failure { get; private set; }

    public static CertifiedHorizon FindHorizon(StudyContext context, int digits, Rational tolerance)
    {
        using var run = new HorizonRun(context, digits, tolerance);
        bool goesOn = true;
        while (goesOn && run.Time != context.To)
        {
            goesOn = run.TryAdvance(context.To) && run.Horizon.Limit is null;
        }

        return run.Horizon;
    }

    /// <summary>Lowers the precision of the steps to come, or raises it again up to that of the start.</summary>
    public void KeepAtMost(int count) => bits = Math.Min(fullBits, count);

    /// <summary>Takes one step toward the stop, and never past it; false if none can be taken.</summary>
    public bool TryAdvance(Rational stop)
    {
        if (pace.Hopeless is not null)
        {
            return Fail("the steps are too short for the run ever to end");
        }

        var goal = new StepGoal(bits, tube is null ? floors.Peaks : floors.For(bits, tube.Bound), minLength)
        {
            Degree = Degree,
            Length = Length,
        };
        for (int shortenings = 0; ; shortenings++)
        {
            if (
                !controller.TryAdvance(
                    march,
                    stop,
                    goal,
                    out ProvedStep? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                context.Token.ThrowIfCancellationRequested();
                return Fail(reason ?? "no step could be proved");
            }

            Rational length = Rational.Abs(step.End - step.Start);
            bool mayShorten =
                Length is null && tube is not null && shortenings < MaxShortenings && length > 2 * minLength;
            if (
                mayShorten
                && (
                    IsTooLong(step)
                    || (shortenings < MaxShorteningsAtEnd && WouldEndHorizon(step))
                    || !tube!.TryAdd(step)
                )
            )
            {
                goal = goal with { MaxLength = length / 2 };
                continue;
            }

            tube = mayShorten || tube?.TryAdd(step) == true ? tube : null;
            Accept(step, next);
            return true;
        }
    }

    public void Dispose() => controller.Dispose();

    /// <summary>Between mesh points the order is lower, and with few digits that alone could end the horizon.</summary>
    private bool IsTooLong(ProvedStep step) =>
        Radii.Apply(step.GrowthIntegral, step.Scale, step.Residual).Max() > limit.ScaleByPowerOfTwo(-2);

    /// <summary>
    /// The bound within a long step is far above that at its ends, and would pass the tolerance early.
    /// </summary>
    private bool WouldEndHorizon(ProvedStep step) =>
        Horizon.Limit is null && Radii.Apply(step.Growth, step.Scale, tube!.Bound).Max() > limit;

    private void Accept(ProvedStep step, MarchState next)
    {
        march = next;
        floors.Add(step);
        if (Length is null)
        {
            pace.Add(((Time - context.From) / (context.To - context.From)).ToDouble());
        }

        // H1: the tube's radius bounds the error over the whole of the step, and its bound that of the rounded state at
        // the end.
        Horizon =
            Horizon.Limit is not null ? Horizon
            : tube is null ? Horizon with { Limit = "the existence check" }
            : Radii.Largest(tube.Radius) <= limit && Bound <= limit ? new CertifiedHorizon(step.End, null)
            : Horizon with { Limit = "the tolerance" };
    }

    private bool Fail(string reason)
    {
        Failure = reason;
        Horizon = Horizon with { Limit = Horizon.Limit ?? "a step that failed" };
        return false;
    }
}
