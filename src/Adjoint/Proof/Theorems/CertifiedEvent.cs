using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A moment at which a condition is proved to become true, for every choice of the uncertain inputs.</summary>
public sealed class CertifiedEvent
{
    [KernelOnly]
    internal CertifiedEvent(int index, string condition, Ball time, NamedValues<Ball> state)
    {
        Index = index;
        Condition = condition;
        Time = time;
        State = state;
    }

    /// <summary>The condition, as it was written.</summary>
    public string Condition { get; }

    /// <summary>Holds the time.</summary>
    public Ball Time { get; }

    /// <summary>
    /// Holds the variables at that time. Where a reset makes the condition true, they are those after it.
    /// </summary>
    public NamedValues<Ball> State { get; }

    /// <summary>The place of the condition among those of the run.</summary>
    internal int Index { get; }

    /// <summary>Whether the state is known to be that after all resets of its instant.</summary>
    internal bool IsSettled { get; init; }

    /// <summary>Whether a reset of the instant has acted on the state, and another may follow.</summary>
    internal bool IsBetweenResets { get; init; }
}
