using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Stability;
using Certode.Adjoint.Search.Steps;
using Certode.Adjoint.Search.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Marching;

/// <summary>
/// One attempt at a request: steps, the tube around them, and the ledger for the dual. Its next step depends only on
/// the request, the plan and the steps accepted so far, so a new march that accepts stored steps goes on exactly as the
/// old one would have.
/// </summary>
internal sealed partial class March
{
    private const int MaxHalvings = 4;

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
        : this(request, plan, new Origin(request.Problem, request.From, initial), tracePoints) { }

    /// <summary>The same from the origin of another march.</summary>
    public March(Request request, MarchPlan plan, Origin origin, int tracePoints)
    {
        Request = request;
        Plan = plan;
        Initial = origin.Box.ToArray();
        Course? course = request.HasGuards ? new(request.Problem, request.Conditions, request.Direction) : null;
        helm = course is null ? null : new(this, course);
        Proved = new(origin, QrFrames.Guide, course);
        BigFloat[] state = Proved.State.ToArray();
        State = MarchState.Begin(request.From, state);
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

    /// <summary>The kernel's record of the steps that were accepted.</summary>
    public ProvedRun Proved { get; }

    /// <summary>The steps and crossings so far, each of which is one record of a saved run.</summary>
    public int Moves { get; private set; }

    public Ledger Ledger => Proved.Ledger;

    public ToleranceFloors Floors { get; }

    public GrowthCurve Growth { get; }

    public Trace Trace { get; }

    public StepTally Tally { get; } = new();

    public UsefulMark Useful { get; } = new();

    /// <summary>For each component, whether it has been far larger than its error at some mesh point.</summary>
    public bool[] HasHadSign { get; }

    /// <summary>The requested times that have been passed.</summary>
    public IReadOnlyList<Mark> Marks => Proved.Marks;

    /// <summary>Each variable's stability factors, as of the last <see cref="Conclude"/>.</summary>
    public StabilityFactors[] Stability { get; private set; } = [];

    public bool IsComplete => Marks.Count == Request.Stops.Length || HasEnded;

    /// <summary>Sees each step that is accepted from now on.</summary>
    public IStepObserver? Observer { get; set; }

    /// <summary>
    /// The proof that these marches start from every initial value, which they took at the precision of their balls.
    /// </summary>
    public static Coverage Cover(IReadOnlyList<March> marches) =>
        new(marches.Select(march => march.Proved.Origin), marches[0].Initial.Max(ball => ball.Precision));

    public static int TracePointsFor(Request request) => Math.Max(512, 60_000 / request.System.Dimension);

    /// <summary>The last mesh point that is proved.</summary>
    public Mark Here() => Proved.Here(Plan.BitsAt(Position));

    /// <summary>Steps on to the end of the request and returns null, or returns why it could not.</summary>
    public Stop? Run(StepController controller, ProgressMeter? progress, Lookout? lookout = null)
    {
        using IMarchLog? opened = log = Request.Options.Journal?.Open(this, progress);
        Stop? stop = null;
        while (!IsComplete && stop is null)
        {
            stop = lookout?.GivesUp(this) == true ? Stop.Outgrown(Request, null) : Step(controller);
            if (stop is null)
            {
                progress?.Report(State.Time, Position);
            }
        }

        Trace.Add(Here());
        return stop;
    }

    /// <summary>Takes one step of a march that is not complete and returns null, or returns why it could not.</summary>
    public Stop? Step(StepController controller)
    {
        if (Ledger.Bytes > Ledger.MaxBytes || pace.Hopeless is not null)
        {
            return pace.Hopeless is not { } steps ? Stop.OutOfRoom(Ledger.Count)
                : LargeArguments.AreAt(Proved.System, State) ? Stop.LargeArgument() with { Kind = StopKind.Limit }
                : Stop.TooManySteps(Request, steps);
        }

        if (helm is not null)
        {
            return helm.Step(controller);
        }

        StepGoal goal = NextGoal();
        for (int halvings = 0; ; halvings++)
        {
            if (
                !controller.TryAdvance(
                    State,
                    Request.Stops[Marks.Count],
                    goal,
                    out ProvedStep? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                return controller.IsCancelled ? Stop.Cancelled
                    : halvings > 0 ? Stop.Outgrown(Request, Proved.Obstacle)
                    : goal.Length is null ? Diagnose(State, reason)
                    : Stop.FixedStep(reason);
            }

            // The nonlinear term shrinks with the step, but an error that needs far shorter steps is about to explode
            // anyway.
            Rational half = Rational.Abs(step.End - step.Start).ScaleByPowerOfTwo(-1);
            bool mayHalve = goal.Length is null && halvings < MaxHalvings && half >= goal.MinLength;
            if (!(mayHalve && halvings < 2 && WastesPrecision(step)) && TryAccept(step, next))
            {
                return null;
            }

            if (!mayHalve)
            {
                return Stop.Outgrown(Request, Proved.Obstacle);
            }

            goal = goal with { MaxLength = half };
        }
    }

    /// <summary>
    /// Takes a proved step from <see cref="State"/> into the tube, or returns false and changes nothing.
    /// </summary>
    /// <param name="step">The step, which must not pass a requested time.</param>
    /// <param name="next">The state at its end.</param>
    public bool TryAccept(ProvedStep step, MarchState next)
    {
        Mode? mode = Proved.Mode;
        if (!Proved.TryAdd(step))
        {
            return false;
        }

        Note(step, next);
        StepSetting? setting = mode is null ? null : new(helm!.TakeLoosened(), mode.Equations.Answers);
        log?.Add(step, next, setting);
        Moves++;
        return true;
    }

    // The path has taken the step, and any reset at its end.
    private void Note(ProvedStep step, MarchState next)
    {
        State = helm is null ? next : next with { State = Proved.State.ToArray() };
        Position = Request.Position(step.End);
        Floors.Add(step);
        Growth.Add(step, Position, Floors);
        TraceStep(step);
        helm?.Note(step);
        if (!step.IsCrossing)
        {
            Tally.Add(step.Recipe, (helm is null ? Proved.Length : Helm.Size(step.End - step.Start)).ToDouble());
        }

        pace.Add(Position);
        for (int index = 0; index < HasHadSign.Length; index++)
        {
            HasHadSign[index] =
                HasHadSign[index] || step.Next[index].LowerMagnitude > Proved.Bound[index].ScaleByPowerOfTwo(4);
        }

        MarkIfAsked();
        Useful.Consider(this, step.Next);
        EndIfAsked();
        Observer?.Add(step);
    }

    /// <summary>What the march has proved so far. It sets <see cref="Stability"/> on the way.</summary>
    public Findings Conclude()
    {
        var integrals = new StabilityIntegrals(Initial.Length);
        Findings findings = Findings.Of(Proved, Plan.BitsAt(Position), integrals);
        Stability = integrals.Factors[..Request.Problem.Variables.Count];
        return findings;
    }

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
            ? LargeArguments.AreAt(Proved.System, end)
                ? Stop.LargeArgument()
                : Stop.Singularity(reason)
            : Stop.BlowUp(Request.Problem.Variables[largest], end.State[largest].UpperMagnitude);
    }

    public StepGoal NextGoal()
    {
        int bits = Plan.BitsAt(Position);
        Rational minLength = Request.MinLength(Position);
        return new(bits, Floors.For(bits, Proved.Bound), minLength)
        {
            Degree = Request.Options.Degree,
            Length = Request.Options.Step,
            RunLength = Request.Span,
            MaxLength = Plan.LongestStep is { } longest
                ? Rational.Max(minLength, Short(longest.At(Position)) * Request.Span)
                : null,
        };
    }

    // With a fixed precision there is no second attempt, so a nonlinear term that sets the error is worth a shorter
    // step.
    private bool WastesPrecision(ProvedStep step)
    {
        if (
            Request.Options.Precision is null
            || Request.HasUncertainInputs
            || Proved.NonlinearOf(step) is not { } nonlinear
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
                + Proved.Bound[index].ScaleByPowerOfTwo(-7);
            largest = Magnitude.Max(largest, nonlinear[index].ScaleByPowerOfTwo(-step.Scale[index]));
            tolerable = Magnitude.Max(tolerable, own.ScaleByPowerOfTwo(-step.Scale[index]));
        }

        return largest > tolerable;
    }

    // A few leading bits, which keeps the mesh points short to write.
    private static Rational Short(double value) => BigFloat.FromDouble(value).Round(4, out _).ToRational();

    private void MarkIfAsked()
    {
        if (State.Time == Request.Stops[Marks.Count])
        {
            Proved.Keep(Plan.BitsAt(Position));
        }
    }
}
