using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Switching;

/// <summary>
/// Says of a reset or a crossing that a solution with the error e before it lies in Centre + Matrix × e after it
/// (docs/internals/switches.md, K7).
/// </summary>
/// <param name="Centre">One ball for each component.</param>
/// <param name="Matrix">A row for each component. A last column, for the time, is not used.</param>
[KernelOnly]
internal sealed record Leap(Ball[] Centre, Ball[][] Matrix)
{
    // Larger entries are charged as a loss, so that no later product overflows.
    private const double LargestEntry = 1e100;

    public bool IsFinite => Matrix.Append(Centre).All(row => Array.TrueForAll(row, entry => entry.IsFinite));

    /// <summary>
    /// The resets of an instant, about an exact point. The box holds that point and the solutions before the resets.
    /// </summary>
    public static Leap Of(Formulas formulas, Instant instant, Ball[] point, Ball[] box, int bits)
    {
        var leap = new Leap(point[..formulas.Size], new Ball[formulas.Size][]);
        for (int c = 0; c < formulas.Size; c++)
        {
            Node value = instant.Assigned[c] ?? formulas.Variable(c);
            leap.Centre[c] = formulas.Enclose(value, box, bits).IsFinite
                ? formulas.Enclose(value, point, bits)
                : Ball.Indeterminate;
            leap.Matrix[c] = Gradient(formulas, value, box, bits);
        }

        return leap;
    }

    /// <summary>A leap that forgets where it came from.</summary>
    public static Leap Into(Ball[] box) => new(box, Array.ConvertAll(box, _ => new Ball[box.Length]));

    /// <summary>The derivatives by the state and by the time, on a box.</summary>
    public static Ball[] Gradient(Formulas formulas, Node node, Ball[] box, int bits)
    {
        var gradient = new Ball[formulas.Size + 1];
        foreach (Partial partial in formulas.GradientOf(node))
        {
            gradient[partial.Last] = formulas.Enclose(partial.Value, box, bits);
        }

        return gradient;
    }

    /// <summary>The leap in the form of a step with an exact matrix, and a bound on all that this leaves out.</summary>
    /// <param name="span">Its times.</param>
    /// <param name="bound">A bound on |e| before it.</param>
    /// <param name="hull">Holds the solutions over all of it.</param>
    /// <param name="recipe">Gives the precision of the next state, and the least scales.</param>
    public (StepBounds Step, Magnitude[] Nonlinear) ToStep(
        StepSpan span,
        ReadOnlySpan<Magnitude> bound,
        Ball[] hull,
        StepRecipe recipe
    )
    {
        int size = Centre.Length;
        long[] scale =
        [
            .. hull.Zip(recipe.Scale, (ball, least) =>
                ball.IsZero ? least : Math.Max(least, ball.UpperMagnitude.Exponent)
            ),
        ];
        var next = new BigFloat[size];
        Magnitude[] rounding = new Magnitude[size],
            nonlinear = new Magnitude[size];
        double[] matrix = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            next[row] = Centre[row].Midpoint.Round(recipe.Bits, out rounding[row]);
            nonlinear[row] = Centre[row].Radius;
            for (int column = 0; column < size; column++)
            {
                if (Matrix[row][column] is { IsZero: false } entry)
                {
                    long shift = scale[column] - scale[row];
                    double kept = entry.ScaleByPowerOfTwo(shift).ToDouble();
                    matrix[row * size + column] = kept = Math.Abs(kept) <= LargestEntry ? kept : 0;
                    nonlinear[row] +=
                        (entry - Ball.FromDouble(kept).ScaleByPowerOfTwo(-shift)).UpperMagnitude * bound[column];
                }
            }
        }

        var step = new StepBounds
        {
            Start = span.Start,
            End = span.End,
            Recipe = recipe with { Scale = [.. scale] },
            Scale = scale,
            Next = next,
            StepMatrix = IntervalMatrix.Exact(size, matrix),
            Growth = new double[matrix.Length],
            GrowthIntegral = new double[matrix.Length],
            Discretisation = new Magnitude[size],
            Roundoff = rounding,
            Jump = new Ball[size],
            Residual = new Magnitude[size],
            Range = Array.ConvertAll(hull, Disc.FromBall),
            Time = span.TimeAt(Disc.Zero.Widen(Magnitude.One)),
            Samples = [],
        };
        return (step, nonlinear);
    }
}
