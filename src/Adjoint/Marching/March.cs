using Certode.Arbitrary;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>
/// One attempt at a request: steps, the tube around them, and the ledger for the dual. Its next step depends only on the request,
/// the plan and the steps accepted so far, so a new march that accepts stored steps goes on exactly as the old one would have.
/// </summary>
internal sealed class March
{
    private const int MaxHalvings = 4;

    private readonly List<Mark> marks = [];
    private readonly Pace pace = new();
    private IMarchLog? log;

    public March(Request request, MarchPlan plan)
        : this(
            request,
            plan,
            request.Options.Journal?.StartOf(plan) ?? request.System.InitialValues(plan.Bits),
            TracePointsFor(request)
        ) { }

    /// <summary>A march from these finite balls, which keeps so many points for plots.</summary>
    public March(Request request, MarchPlan plan, Ball[] initial, int tracePoints)
    {
        (Request, Plan, Initial) = (request, plan, initial);
        var state = new BigFloat[initial.Length];
        for (int index = 0; index < state.Length; index++)
        {
            state[index] = initial[index].Midpoint;
        }

        State = Stepper.Begin(request.From, state);
        Tube = new(request.System, initial);
        Ledger = new(Tube.Bound);
        Floors = new(plan.Floors);
        Growth = new(state.Length);
        Trace = new(tracePoints);
        HasHadSign = new bool[state.Length];
        Position = request.Position(request.From);
        Trace.Add(Here());
        MarkIfAsked();
    }

    public Request Request { get; }

    public MarchPlan Plan { get; }

    public Ball[] Initial { get; }

    /// <summary>The last mesh point that is proved.</summary>
    public MarchState State { get; private set; }

    /// <summary>About the share of the run that is proved.</summary>
    public double Position { get; private set; }

    public Tube Tube { get; }

    public Ledger Ledger { get; }

    public ToleranceFloors Floors { get; }

    public GrowthCurve Growth { get; }

    public Trace Trace { get; }

    public StepTally Tally { get; } = new();

    /// <summary>For each component, whether it has been far larger than its error at some mesh point.</summary>
    public bool[] HasHadSign { get; }

    /// <summary>The requested times that have been passed.</summary>
    public IReadOnlyList<Mark> Marks => marks;

    public bool IsComplete => marks.Count == Request.Stops.Length;

    /// <summary>Sees each step that is accepted from now on.</summary>
    public IStepObserver? Observer { get; set; }

    public static int TracePointsFor(Request request) => Math.Max(512, 60_000 / request.System.Dimension);

    /// <summary>The last mesh point that is proved.</summary>
    public Mark Here() => new(State.Time, State.State, Tube.Bound, Ledger.Count, Plan.BitsAt(Position));

    /// <summary>Steps on to the end of the request and returns null, or returns why it could not.</summary>
    public Stop? Run(Stepper stepper, ProgressMeter? progress)
    {
        using IMarchLog? opened = log = Request.Options.Journal?.Open(this, progress);
        Stop? stop = null;
        while (!IsComplete && (stop = Step(stepper)) is null)
        {
            progress?.Report(State.Time, Position);
        }

        Trace.Add(Here());
        return stop;
    }

    /// <summary>Takes one step of a march that is not complete and returns null, or returns why it could not.</summary>
    public Stop? Step(Stepper stepper)
    {
        if (Ledger.Bytes > Ledger.MaxBytes || pace.Hopeless is not null)
        {
            return pace.Hopeless is { } steps ? Stop.TooManySteps(Request, steps) : Stop.OutOfRoom(Ledger.Count);
        }

        StepGoal goal = NextGoal();
        for (int halvings = 0; ; halvings++)
        {
            if (
                !stepper.TryAdvance(
                    State,
                    Request.Stops[marks.Count],
                    goal,
                    out StepBounds? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                return stepper.IsCancelled ? Stop.Cancelled
                    : halvings > 0 ? Stop.Outgrown(Request, Tube.Obstacle)
                    : goal.Length is null ? Diagnose(State, reason)
                    : Stop.FixedStep(reason);
            }

            // The nonlinear term shrinks with the step, but an error that needs far shorter steps is about to explode anyway.
            Rational half = Rational.Abs(step.End - step.Start).ScaleByPowerOfTwo(-1);
            bool mayHalve = goal.Length is null && halvings < MaxHalvings && half >= goal.MinLength;
            if (!(mayHalve && halvings < 2 && WastesPrecision(step)) && TryAccept(step, next))
            {
                return null;
            }

            if (!mayHalve)
            {
                return Stop.Outgrown(Request, Tube.Obstacle);
            }

            goal = goal with { MaxLength = half };
        }
    }

    /// <summary>Takes a proved step from <see cref="State"/> into the tube, or returns false and changes nothing.</summary>
    /// <param name="step">The step, which must not pass a requested time.</param>
    /// <param name="next">The state at its end.</param>
    public bool TryAccept(StepBounds step, MarchState next)
    {
        Magnitude[] startBound = Tube.Bound;
        if (!Tube.TryAdvance(step))
        {
            return false;
        }

        State = next;
        Position = Request.Position(step.End);
        Ledger.Add(step, Tube.Length, startBound, Tube.Nonlinear);
        Floors.Add(step);
        Growth.Add(step, Position, Floors);
        Trace.Add(step, Position, Tube.Bound);
        Tally.Add(step.Recipe, Tube.Length.ToDouble());
        pace.Add(Position);
        for (int index = 0; index < HasHadSign.Length; index++)
        {
            HasHadSign[index] =
                HasHadSign[index] || step.Next[index].LowerMagnitude > Tube.Bound[index].ScaleByPowerOfTwo(4);
        }

        MarkIfAsked();
        Observer?.Add(step);
        log?.Add(step, next);
        return true;
    }

    /// <summary>The dual sweep from a mesh point of this march, for each component in turn.</summary>
    public (ErrorBudget[] Budget, StabilityFactors[] Stability) SweepFrom(Mark mark) =>
        DualSweep.Run(
            Ledger,
            mark.Steps,
            mark.Bound,
            FloatMatrix.Identity(mark.Bound.Length),
            new long[mark.Bound.Length]
        );

    /// <summary>Names the likely cause where no step from a state at or beyond this march's can be proved.</summary>
    public Stop Diagnose(MarchState end, string? reason)
    {
        int largest = -1;
        Magnitude most = Magnitude.PowerOfTwo(16);
        for (int index = 0; index < Request.Problem.Variables.Count; index++)
        {
            Magnitude ratio =
                end.State[index].UpperMagnitude / Magnitude.Max(Initial[index].UpperMagnitude, Magnitude.One);
            (largest, most) = ratio > most ? (index, ratio) : (largest, most);
        }

        return largest < 0
            ? Stop.Singularity(reason)
            : Stop.BlowUp(Request.Problem.Variables[largest], end.State[largest].UpperMagnitude);
    }

    private StepGoal NextGoal()
    {
        int bits = Plan.BitsAt(Position);
        Rational minLength = Request.MinLength(Position);
        return new(bits, Floors.For(bits, Tube.Bound), minLength)
        {
            Degree = Request.Options.Degree,
            Length = Request.Options.Step,
            RunLength = Request.Span,
            MaxLength = Plan.LongestStep is { } longest
                ? Rational.Max(minLength, Short(longest.At(Position)) * Request.Span)
                : null,
        };
    }

    // With a fixed precision there is no second attempt, so a nonlinear term that sets the error is worth a shorter step.
    private bool WastesPrecision(StepBounds step)
    {
        if (
            Request.Options.Precision is null
            || Request.HasUncertainInputs
            || Tube.NonlinearOf(step) is not { } nonlinear
        )
        {
            return false;
        }

        Magnitude largest = Magnitude.Zero,
            tolerable = Magnitude.Zero;
        for (int index = 0; index < nonlinear.Length; index++)
        {
            Magnitude rounding = step.Range[index].UpperMagnitude.ScaleByPowerOfTwo(-step.Recipe.Bits);
            Magnitude own =
                (step.Discretisation[index] + step.Roundoff[index] + rounding).ScaleByPowerOfTwo(1)
                + Tube.Bound[index].ScaleByPowerOfTwo(-7);
            largest = Magnitude.Max(largest, nonlinear[index].ScaleByPowerOfTwo(-step.Scale[index]));
            tolerable = Magnitude.Max(tolerable, own.ScaleByPowerOfTwo(-step.Scale[index]));
        }

        return largest > tolerable;
    }

    // A few leading bits, which keeps the mesh points short to write.
    private static Rational Short(double value) => BigFloat.FromDouble(value).Round(4, out _).ToRational();

    private void MarkIfAsked()
    {
        if (State.Time == Request.Stops[marks.Count])
        {
            marks.Add(Here());
        }
    }
}
