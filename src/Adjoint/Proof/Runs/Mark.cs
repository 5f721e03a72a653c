using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>Proved: each solution from the origin exists up to this time, and lies there in these balls.</summary>
[method: KernelOnly]
internal sealed class Mark(Origin origin, Rational time, Ball[] balls)
{
    public Origin Origin => origin;

    public Rational Time => time;

    /// <summary>One ball for each component, uncertain parameters included.</summary>
    public ReadOnlySpan<Ball> Balls => balls;

    /// <summary>The steps of the path that lead here.</summary>
    public int Steps { get; init; }

    /// <summary>
    /// What the path's linear term shows here, if the mark was kept for the result and inputs are uncertain.
    /// </summary>
    public Outline? Outline { get; init; }

    /// <summary>
    /// An earlier time, after which no reset acts up to and at <see cref="Time"/>; null if none is known.
    /// </summary>
    public Rational? UnbrokenSince { get; [KernelOnly] init; }

    public BigFloat[] Midpoints() => Array.ConvertAll(balls, ball => ball.Midpoint);

    public Magnitude[] Bounds() => Array.ConvertAll(balls, ball => ball.Radius);

    /// <summary>The narrower of two balls for each component.</summary>
    public Mark Narrowed(Mark other)
    {
        if (other.Origin != origin || other.Time != time)
        {
            throw new ArgumentException("The marks enclose different states.");
        }

        var narrower = new Ball[balls.Length];
        for (int c = 0; c < narrower.Length; c++)
        {
            narrower[c] = balls[c].Radius <= other.Balls[c].Radius ? balls[c] : other.Balls[c];
        }

        return new(origin, time, narrower) { UnbrokenSince = other.UnbrokenSince ?? UnbrokenSince };
    }
}
