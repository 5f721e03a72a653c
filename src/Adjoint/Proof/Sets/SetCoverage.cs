using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// Proved: these cells together hold every choice of one problem's inputs. It joins what each of them proves.
/// </summary>
internal sealed class SetCoverage
{
    private const int Bits = 64;

    private readonly SetOrigin[] origins;

    /// <exception cref="ArgumentException">The cells leave a gap.</exception>
    public SetCoverage(IEnumerable<SetOrigin> origins)
    {
        this.origins = [.. origins];
        Problem = this.origins[0].Problem;
        From = this.origins[0].Time;
        Ball[][] boxes = Array.ConvertAll(this.origins, origin => Array.ConvertAll(origin.Cell.ToArray(), ToBall));
        Ball[] whole = CompiledSystem.Deviations(boxes[0].Length, Magnitude.One);
        if (
            Array.Exists(this.origins, origin => origin.Problem != Problem || origin.Time != From)
            || Array.Exists(this.origins, origin =>
                Array.Exists(origin.Cell.ToArray(), range => !double.IsPow2(range.Radius))
            )
            || Tiling.Excess(boxes, whole) is not { } excess
            || !Radii.Largest(excess).IsZero
        )
        {
            throw new ArgumentException("The cells do not hold every choice of the inputs of one problem.");
        }
    }

    public Problem Problem { get; }

    public Rational From { get; }

    public ReadOnlySpan<SetOrigin> Origins => origins;

    /// <summary>The point for all inputs, from one mark of each cell in order.</summary>
    public CertifiedPoint Point(IReadOnlyList<SetMark> marks)
    {
        Extent[] extents = Join(marks);
        int size = origins[0].System.Dimension;
        Ball[] balls = Array.ConvertAll(extents, extent => extent.Outer.ToBall(Bits));
        if (!Array.TrueForAll(balls[..size], ball => ball.IsFinite))
        {
            throw new ArgumentException("A set is not finite.");
        }

        CertifiedPoint onBox = CertifiedPoint.Of(Problem, marks[0].Time, balls[..size]);
        return onBox.Narrowed(new(onBox.Time, onBox.State, new(Problem.Auxiliaries, balls[size..])));
    }

    /// <summary>The theorem from the marks of each reported time, in the order of the run.</summary>
    public Theorem Conclude(IReadOnlyList<SetMark[]> marks)
    {
        CertifiedPoint[] points = [.. marks.Select(Point)];
        Extent[] last = Join(marks[^1]);
        int variables = Problem.Variables.Count;
        IEnumerable<Extent> reported = last.Take(variables).Concat(last.Skip(origins[0].System.Dimension));
        AttainedValues[] attained =
        [
            .. reported.Select(extent => new AttainedValues(extent.Low.ToBall(Bits), extent.High.ToBall(Bits))),
        ];
        return new(Problem, From, points, [.. points[^1].State.Select((ball, c) => Budget(ball, attained[c]))])
        {
            Attained = new([.. Problem.Variables, .. Problem.Auxiliaries], attained),
        };
    }

    /// <summary>The sum of weight × variable, from the set of each cell at one time.</summary>
    public Ball Enclose(IEnumerable<PolynomialSet> sets, Rational time, IReadOnlyList<Ball> weights)
    {
        Interval hull = Interval.Empty;
        int count = 0;
        foreach (PolynomialSet set in sets)
        {
            Require(set.Origin == origins[count++] && set.Time == time);
            hull = Interval.Hull(hull, Extent.Of(set.Combine(weights)).Outer);
        }

        Require(count == origins.Length);
        return hull.ToBall(Bits);
    }

    private static Ball ToBall(Interval range) =>
        new(BigFloat.FromDouble(range.Midpoint), Magnitude.FromDouble(range.Radius), Bits);

    // The data explain the width that is proved to be attained. The rest is the set's remainder.
    private static ErrorBudget Budget(Ball ball, AttainedValues attained)
    {
        Magnitude data = Magnitude.Min(attained.Width.ScaleByPowerOfTwo(-1), ball.Radius);
        Ball rest = Ball.Exact(ball.Radius.ToBigFloat(), Bits) - Ball.Exact(data.ToBigFloat(), Bits);
        return new(data, Magnitude.Zero, Magnitude.Zero, rest.UpperMagnitude);
    }

    private static void Require(bool isMatched)
    {
        if (!isMatched)
        {
            throw new ArgumentException("Each cell must be given once, in order, and all at one time.");
        }
    }

    private Extent[] Join(IReadOnlyList<SetMark> given)
    {
        SetMark[] marks = [.. given];
        Require(marks.Select(mark => mark.Origin).SequenceEqual(origins));
        Require(Array.TrueForAll(marks, mark => mark.Time == marks[0].Time));
        Extent[] joined = marks[0].Extents.ToArray();
        foreach (SetMark mark in marks)
        {
            for (int index = 0; index < joined.Length; index++)
            {
                joined[index] = Extent.Join(joined[index], mark.Extents[index]);
            }
        }

        return joined;
    }
}
