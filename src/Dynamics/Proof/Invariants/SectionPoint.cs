using Certode.Arbitrary;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics;

/// <summary>Where and when every solution from a box crosses a section.</summary>
public sealed class SectionPoint
{
    private SectionPoint(Ball time, BallVector state)
    {
        Time = time;
        State = state;
    }

    /// <summary>The time that it takes.</summary>
    public Ball Time { get; }

    /// <summary>
    /// The state at the crossing. Where a reset makes the condition true, it is that after the reset. Where the flow makes it
    /// true on the guard of a reset, it is that just before the reset, from which a new solution need not be reset.
    /// </summary>
    public BallVector State { get; }

    internal static SectionPoint? Of(FirstReturn map, BallVector state, int crossings)
    {
        if (!map.Touches(state))
        {
            return null;
        }

        var point = new SectionPoint(Ball.Zero, state);
        for (int count = 0; count < crossings; count++)
        {
            if (
                map.From(point.State) is not var (time, next, arrival)
                || arrival.IsBetweenResets
                || (count < crossings - 1 && !map.CanRestartFrom(arrival))
            )
            {
                return null;
            }

            point = new(point.Time + time, next);
        }

        return point;
    }

    internal static BallMatrix? DerivativeOf(FirstReturn map, BallVector state, int crossings)
    {
        if (!map.Touches(state))
        {
            return null;
        }

        BallMatrix product = BallMatrix.Identity(state.Count);
        for (int count = 0; count < crossings; count++)
        {
            if (map.Linearise(state) is not var (next, derivative))
            {
                return null;
            }

            state = next;
            product = derivative * product;
        }

        return product;
    }
}
