using Certode.Adjoint.Proof.Expansions;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// Taylor's theorem for one branch of a formula along the solutions, from a foothold to another time
/// (docs/internals/ranges.md, U2). The time between them is scaled to s in [0, 1].
/// </summary>
internal sealed class Expansion
{
    private readonly TapeSeries<Ball> near;
    private readonly TapeSeries<Disc> throughout;
    private readonly Ball length;
    private readonly int bits;

    /// <param name="slopes">The equations that the solutions obey between the two times.</param>
    /// <param name="branch">A tape of the state followed by the time.</param>
    /// <param name="foothold">The solutions at one time.</param>
    /// <param name="other">The other time.</param>
    /// <param name="hull">Holds the state and then the time throughout.</param>
    public Expansion(Tape slopes, Tape branch, Foothold foothold, Rational other, Disc[] hull)
    {
        bits = foothold.Bits;
        length = Ball.FromRational(other - foothold.Time, bits);
        near = Along(new BallAlgebra(bits), slopes, branch, foothold.Point);
        throughout = Along(DiscAlgebra.Instance, slopes, branch, hull);
    }

    /// <summary>The branch at the foothold.</summary>
    public Ball Value => near[0, 0];

    /// <summary>The coefficient of a power of s at the foothold.</summary>
    public Ball Term(int order) => near[0, order] * Ball.Pow(length, order);

    /// <summary>
    /// Holds that coefficient at every time between the two. It is indeterminate unless the branch is analytic there.
    /// </summary>
    public Ball Remainder(int order) =>
        throughout[0, 0].IsFinite ? throughout[0, order].ToBall() * Ball.Pow(length, order) : Ball.Indeterminate;

    /// <summary>
    /// At least the branch's greatest value, given at least its value at the foothold; null if nothing is known.
    /// </summary>
    public BigFloat? Top(BigFloat? value, ReadOnlySpan<int> orders)
    {
        BigFloat? rise = ConcaveRise();
        foreach (int order in orders)
        {
            rise = rise is { IsZero: true } || order < 1 ? rise : Ceiling.Lower(rise, Rise(order));
        }

        return value is { } first && rise is { } gain ? BigFloat.Add(first, gain, bits, Rounding.Ceiling) : null;
    }

    /// <summary>
    /// At least how far the branch rises above its value at the foothold, by Horner's rule; null if nothing is known.
    /// </summary>
    private BigFloat? Rise(int order)
    {
        BigFloat rise = BigFloat.Zero;
        for (int power = order; power >= 1; power--)
        {
            Ball term = power == order ? Remainder(power) : Term(power);
            if (!term.IsFinite)
            {
                return null;
            }

            rise = BigFloat.Max(BigFloat.Add(term.UpperBound(bits), rise, bits, Rounding.Ceiling), BigFloat.Zero);
        }

        return rise;
    }

    /// <summary>The same from the vertex of a parabola above the branch; null unless that is concave.</summary>
    private BigFloat? ConcaveRise()
    {
        Ball bend = Remainder(2);
        Ball slope = Term(1);
        if (!bend.IsNegative || !slope.IsFinite)
        {
            return null;
        }

        Ball steepest = Ball.Exact(BigFloat.Max(slope.UpperBound(bits), BigFloat.Zero), bits);
        Ball rise = Ball.Square(steepest) / Ball.Exact(-bend.UpperBound(bits), bits).ScaleByPowerOfTwo(2);
        return rise.IsFinite ? rise.UpperBound(bits) : null;
    }

    private static TapeSeries<T> Along<T>(IAlgebra<T> algebra, Tape slopes, Tape branch, T[] point)
    {
        var time = Series<T>.Polynomial(algebra, point[^1], algebra.Whole(1));
        return new(branch, [.. TapeSeries<T>.Solution(slopes, point[..^1], time), time], time);
    }
}
