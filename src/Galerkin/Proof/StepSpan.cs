using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Galerkin.Proof;

/// <summary>A step's interval, and its map t = Middle + Half × τ from [−1, 1]. It may run backward.</summary>
internal sealed class StepSpan
{
    public StepSpan(Rational start, Rational end)
    {
        (Start, End) = (start, end);
        Half = (end - start).ScaleByPowerOfTwo(-1);
        Middle = start + Half;
        HalfDisc = Disc.FromBall(Ball.FromRational(Half, 64));
        MiddleDisc = Disc.FromBall(Ball.FromRational(Middle, 64));
    }

    public Rational Start { get; }

    public Rational End { get; }

    public Rational Half { get; }

    public Rational Middle { get; }

    public Disc HalfDisc { get; }

    public Disc MiddleDisc { get; }

    public Disc TimeAt(Disc position) => MiddleDisc + HalfDisc * position;
}
