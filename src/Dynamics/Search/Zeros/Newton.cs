using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Search;

/// <summary>Newton's method on midpoints, with steps that are cut until they make progress. It proves nothing.</summary>
/// <param name="map">The equations.</param>
/// <param name="scale">A typical size of each unknown.</param>
internal sealed class Newton(IMap map, IReadOnlyList<Magnitude> scale)
{
    public BallVector Parameters { get; init; } = [];

    public int MaxIterations { get; init; } = 8;

    public int MaxHalvings { get; init; } = 1;

    /// <summary>No step is longer than this share of the scale.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>If set, steps are least squares that ignore singular values below this, with the values scaled like the unknowns.</summary>
    public Magnitude? Cutoff { get; init; }

    /// <summary>The last point that was accepted.</summary>
    public BallVector? Last { get; private set; }

    /// <summary>The derivative at the last point from which a step was tried.</summary>
    public BallMatrix? Derivative { get; private set; }

    /// <summary>The largest entry, as a share of its scale.</summary>
    public static Magnitude Norm(BallVector vector, IReadOnlyList<Magnitude> scale) =>
        vector.Select((entry, index) => entry.UpperMagnitude / scale[index]).Max();

    /// <summary>A point from which the next step is shorter than the tolerance; null if none is found.</summary>
    public BallVector? Converge(BallVector guess, Magnitude tolerance)
    {
        BallVector point = Last = guess.Midpoint;
        BallVector value = map.Value([.. point, .. Parameters]);
        for (int iteration = 0; iteration < MaxIterations && value.IsFinite; iteration++)
        {
            Derivative = map.Derivative([.. point, .. Parameters]);
            BallMatrix? inverse = Invert(Derivative[.., ..point.Count]);
            if (inverse is null)
            {
                return null;
            }

            BallVector step = (inverse * value.Midpoint).Midpoint;
            if (Norm(step, scale) <= tolerance)
            {
                return (point - step).Midpoint;
            }

            if (Advance(point, step, inverse) is not var (next, nextValue))
            {
                return null;
            }

            point = Last = next;
            value = nextValue;
        }

        return null;
    }

    // Progress is judged by the step that the same matrix would take next, which no scaling of the equations changes.
    private (BallVector Point, BallVector Value)? Advance(BallVector point, BallVector step, BallMatrix inverse)
    {
        Magnitude length = Norm(step, scale);
        double share = Math.Min(1, LongestStep / length.ToDouble());
        for (int halvings = 0; halvings <= MaxHalvings && share > 0; halvings++)
        {
            BallVector trial = (point - (Ball.FromDouble(share) * step)).Midpoint;
            BallVector value = map.Value([.. trial, .. Parameters]);
            if (
                value.IsFinite
                && Norm(inverse * value.Midpoint, scale) < length * Magnitude.FromDouble(1 - (share / 4))
            )
            {
                return (trial, value);
            }

            share /= 2;
        }

        return null;
    }

    private BallMatrix? Invert(BallMatrix derivative)
    {
        int size = derivative.Rows;
        if (Cutoff is not { } cutoff)
        {
            return Elimination.Approximate(derivative, BallMatrix.Identity(size));
        }

        // The normal equations square the condition, and so get twice the bits.
        int bits = 2 * derivative.Precision;
        Ball Ratio(int i, int j) => Ball.Exact((scale[i] / scale[j]).ToBigFloat(), bits);
        var scaled = new BallMatrix(size, size, (i, j) => derivative[i, j] * Ratio(j, i));
        BallMatrix normal =
            (scaled.Transpose() * scaled)
            + (Ball.Exact((cutoff * cutoff).ToBigFloat(), bits) * BallMatrix.Identity(size));
        return Elimination.Approximate(normal, scaled.Transpose()) is { } inverse
            ? new BallMatrix(size, size, (i, j) => inverse[i, j] * Ratio(i, j)).WithPrecision(derivative.Precision)
            : null;
    }
}
