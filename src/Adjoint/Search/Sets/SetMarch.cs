using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// The steps of one cell's polynomial set. They follow from its plan, so a new march takes the same ones.
/// </summary>
internal sealed class SetMarch
{
    // More steps than these mean a problem for the linear method, whose steps are implicit and far longer.
    private const int MaxSteps = 50_000,
        MaxStiffSteps = 3000;

    private readonly Rational[] stops;
    private readonly int direction;
    private readonly SetStepper stepper;
    private readonly List<SetStretch> stretches = [];
    private readonly List<SetMark> marks = [];

    /// <param name="origin">Where it starts.</param>
    /// <param name="plan">The plan that the origin was made from.</param>
    /// <param name="direction">1, or −1 if time runs backward.</param>
    /// <param name="stops">The times at which to keep a mark, in the order of the run.</param>
    public SetMarch(SetOrigin origin, CellPlan plan, int direction, Rational[] stops)
    {
        Plan = plan;
        this.stops = stops;
        this.direction = direction;
        stepper = new(direction, plan.Bits);
        Set = PolynomialSet.Initial(origin, direction);
        Mark(_ => Set);
    }

    public CellPlan Plan { get; }

    public SetOrigin Origin => Set.Origin;

    /// <summary>The set at the last mesh point.</summary>
    public PolynomialSet Set { get; private set; }

    /// <summary>The length of time that is proved, rounded down.</summary>
    public double Reach { get; private set; }

    /// <summary>Why there is no further step, once that is known.</summary>
    public StopKind? Failure { get; private set; }

    public IReadOnlyList<SetStretch> Stretches => stretches;

    /// <summary>One for each stop that has been passed.</summary>
    public IReadOnlyList<SetMark> Marks => marks;

    /// <summary>Whether the march has come to a time.</summary>
    public bool HasReached(Rational time) => (time - Set.Time).Sign != direction;

    /// <summary>Takes the next step, or returns null and sets <see cref="Failure"/>.</summary>
    /// <param name="limit">A time that the step must not pass, if there is one.</param>
    public SetStep? Step(Rational? limit = null)
    {
        bool isTooLong = stretches.Count == MaxSteps || stepper.StiffSteps >= MaxStiffSteps;
        if (isTooLong || stepper.Next(Set, limit) is not { } step)
        {
            Failure = isTooLong || stepper.MeetsGuard ? StopKind.Limit : StopKind.Tube;
            return null;
        }

        Set = step.At(step.End).Reduce(ShortGenerators.Guide);
        Reach = Interval.FromRational(Rational.Abs(step.End - Origin.Time)).Lower;
        stretches.Add(new(step));
        Mark(step.At);
        return step;
    }

    /// <summary>The steps up to a time that the same plan has reached before.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IEnumerable<SetStep> Repeat(Rational time, CancellationToken token)
    {
        while (!HasReached(time))
        {
            token.ThrowIfCancellationRequested();
            yield return Step() ?? throw new InvalidOperationException("A run could not be repeated.");
        }
    }

    /// <summary>
    /// What is known without further work at a time that has been reached: a stop's mark, or a whole step's box.
    /// </summary>
    public SetMark MarkAt(Rational time) =>
        marks.FindLast(mark => mark.Time == time)
        ?? (
            time == Origin.Time
                ? SetMark.Of(PolynomialSet.Initial(Origin, direction))
                : stretches.Find(stretch => stretch.Contains(time))?.At(time)
        )
        ?? SetMark.Of(Set);

    private void Mark(Func<Rational, PolynomialSet> setAt)
    {
        while (marks.Count < stops.Length && HasReached(stops[marks.Count]))
        {
            marks.Add(SetMark.Of(setAt(stops[marks.Count])));
        }
    }
}
