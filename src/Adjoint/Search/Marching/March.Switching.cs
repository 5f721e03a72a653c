using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Switching;
using Certode.Adjoint.Search.Steps;
using Certode.Adjoint.Search.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Marching;

internal sealed partial class March
{
    private readonly Helm? helm;

    /// <summary>Whether the march has stopped for good just before an event that was to end it.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Has the proof leave a kink or a norm undecided, as a saved run did.</summary>
    public bool TryLoosen(int index) => helm?.TryLoosen(index) == true;

    /// <summary>
    /// Crosses a guard within the span up to a time, or ends before it; or returns false and changes nothing.
    /// </summary>
    public bool TryCross(int guard, Rational end)
    {
        int bits = Plan.BitsAt(Position);
        if (IsComplete || Proved.Approach(guard, end, bits) is not { } crossing)
        {
            return false;
        }

        bool passesTheEnd = (end - Request.To).Sign == Request.Direction;
        if (
            Proved.EventsAt(crossing).FirstOrDefault(Request.IsEndedBy) is { } last
            && (!passesTheEnd || IsWithinRun(last.Time))
        )
        {
            Proved.EndAt(crossing);
            HasEnded = true;
            LogCrossing(guard, end);
            return true;
        }

        GuardSource source = Proved.Mode!.Guards[guard].Source;
        long[] scale = State.Scale.Length > 0 ? State.Scale : new long[State.State.Length];
        if (
            !Proved.TryCross(
                crossing,
                passesTheEnd ? Request.To : end,
                new(new(MethodFamily.ContinuousGauss, 1), bits, 0, scale)
            )
        )
        {
            return false;
        }

        while (
            !IsComplete
            && (Proved.Time - Request.Stops[Marks.Count]).Sign != -Request.Direction
            && Request.Stops[Marks.Count] != Proved.Time
        )
        {
            Proved.KeepWithinLast(Request.Stops[Marks.Count]);
        }

        Note(Proved.Last!, MarchState.After(Proved.Last!, State.Hints));
        helm!.NoteCrossing(source);
        LogCrossing(guard, end);
        return true;
    }

    /// <summary>Goes on from another exact state, as a saved step from another processor may.</summary>
    public bool TryRecentre(ReadOnlySpan<BigFloat> state, StepRecipe recipe)
    {
        if (!state.SequenceEqual(State.State) && (helm is null || !Proved.TryRecentre(state, recipe)))
        {
            return false;
        }

        State = State with { State = Proved.State.ToArray() };
        return true;
    }

    private void LogCrossing(int guard, Rational end)
    {
        int[] loosened = helm!.TakeLoosened();
        log?.AddCrossing(new(loosened, guard, end, Proved.Time));
        Moves++;
    }

    private bool IsWithinRun(Ball time) =>
        Signs.Has(Ball.FromRational(Request.To, time.Precision) - time, Request.Direction);

    // An event at a known time ends the march at that time.
    private void EndIfAsked()
    {
        bool isOver =
            Request.Options.Until is not null
            && Proved.Events.Count > 0
            && Proved.Events.TakeLast(Request.Conditions.Length).Any(Request.IsEndedBy);
        if (isOver || (!IsComplete && Proved.Imminent.Any(Request.IsEndedBy)))
        {
            Proved.EndAt(null);
            HasEnded = true;
        }
    }

    private void TraceStep(ProvedStep step)
    {
        Trace.Add(step, Position, Proved.Bound);
        if (step.IsCrossing || Proved.LastStretch().EndsWithReset || Proved.System != step.System)
        {
            Trace.AddCorner(step.IsCrossing ? step.State : step.Next, Proved.Bound, step.System);
            Trace.AddCorner(Proved.State, Proved.Bound, Proved.System);
        }
    }
}
