using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Switching;

/// <summary>
/// Steers a march through switches, resets and events: it steps up to each guard, and has the proof cross it
/// (docs/internals/switches.md, "Steering").
/// </summary>
internal sealed class Helm(March march, Course course)
{
    // The longest of so many steps is the solution's time scale, although the last few may have been cut short.
    private const int RememberedSteps = 6;

    // So many crossings in a row, each within 2^16 of the shortest step of the last, are taken to pile up without end.
    private const int MaxCrowded = 16;
    private const int CrowdedBits = 16;

    private readonly Queue<Magnitude> lengths = new();
    private readonly List<int> loosened = [];

    private (Rational Time, GuardSource Source)? lastCrossing;
    private int crowded;

    private ProvedRun Path => march.Proved;

    private int Bits => march.Plan.BitsAt(march.Position);

    private Magnitude TimeScale => lengths.Count == 0 ? Size(march.Request.Span) : lengths.Max();

    /// <summary>Counts a step that the march has accepted.</summary>
    public void Note(ProvedStep step)
    {
        if (!step.IsCrossing)
        {
            lengths.Enqueue(Size(step.End - step.Start));
        }

        if (lengths.Count > RememberedSteps)
        {
            lengths.Dequeue();
        }
    }

    /// <summary>Counts a crossing that the march has taken.</summary>
    public void NoteCrossing(GuardSource source)
    {
        Rational soon = march.Request.MinLength(march.Position).ScaleByPowerOfTwo(CrowdedBits);
        crowded = lastCrossing is { } last && Rational.Abs(Path.Time - last.Time) < soon ? crowded + 1 : 0;
        lastCrossing = (Path.Time, source);
    }

    /// <summary>What was loosened since the last call, for the record of the move that followed.</summary>
    public int[] TakeLoosened()
    {
        int[] taken = [.. loosened];
        loosened.Clear();
        return taken;
    }

    /// <summary>Has the proof leave a kink or a power undecided.</summary>
    public bool TryLoosen(int index)
    {
        loosened.Add(index);
        return Path.TryLoosen(index, Bits);
    }

    /// <summary>Takes one step or crossing and returns null, or returns why it could not.</summary>
    public Stop? Step(StepController controller)
    {
        if (crowded >= MaxCrowded)
        {
            return SwitchStops.PileUp(lastCrossing!.Value.Source);
        }

        // Each round loosens one more kink or power, so the rounds end.
        while (Path.Mode is not null)
        {
            if (controller.IsCancelled)
            {
                return Stop.Cancelled;
            }

            (Stop? stop, int? culprit) = new Leg(march, course, controller.For(Path.System), TimeScale).Run();
            if (stop is null || stop.Kind == StopKind.Cancelled || culprit is not { } index || !TryLoosen(index))
            {
                return stop;
            }
        }

        return SwitchStops.Of(march.Request, Path.Impasse);
    }

    public static Magnitude Size(Rational length) => Ball.FromRational(length, 64).UpperMagnitude;
}
