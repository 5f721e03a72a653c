using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>Balls that hold some solutions at one exact time, about which a formula can be expanded.</summary>
/// <param name="State">One ball for each component.</param>
/// <param name="Time">The time.</param>
/// <param name="IsStart">Whether that is the time of the initial values.</param>
internal sealed record Foothold(Ball[] State, Rational Time, bool IsStart)
{
    private const int GuardBits = 32;

    public Foothold(Mark mark)
        : this(mark.Balls.ToArray(), mark.Time, mark.Time == mark.Origin.Time) { }

    public int Bits => BitsFor(State[0]);

    /// <summary>The state followed by the time.</summary>
    public Ball[] Point => [.. State.Select(ball => ball.WithPrecision(Bits)), Ball.FromRational(Time, Bits)];

    public static int BitsFor(Ball component) => component.Precision + GuardBits;

    public Ball Value(Observable observable)
    {
        Ball value = observable.Enclose(Point, Bits);
        Ball exact = IsStart && value.IsFinite ? observable.EncloseAtStart(Point, Time, Bits) : value;
        return exact.Radius < value.Radius ? exact : value;
    }
}
