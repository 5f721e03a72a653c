using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Search;

/// <summary>Newton's method for a periodic solution, in about the accuracy of doubles.</summary>
internal sealed class Shooting : IMap
{
    private const int MaxFirstSteps = 200_000;

    // A trial that takes so many times the first one's steps has strayed.
    private const int StraySteps = 8;

    // The period stays within this factor of its guess, which keeps it from the false zero at T = 0.
    private const double PeriodFactor = 3;

    private readonly RoughFlow flow;
    private readonly double[] scale;
    private readonly Quantity? forcing;
    private readonly Section? section;
    private double guessedPeriod;
    private int maxSteps = MaxFirstSteps;
    private double[] lastPoint = [];
    private Shot? lastShot;

    /// <param name="flow">The model's solutions.</param>
    /// <param name="scale">A typical size of each variable.</param>
    /// <param name="forcing">The period, if it is given.</param>
    /// <param name="section">Where the point is to lie. Without one, each step is at right angles to the flow.</param>
    public Shooting(RoughFlow flow, double[] scale, Quantity? forcing = null, Section? section = null)
    {
        this.flow = flow;
        this.scale = scale;
        this.forcing = forcing;
        this.section = section;
    }

    /// <summary>The last state that Newton's method accepted.</summary>
    public double[] Last { get; private set; } = [];

    private int Size => scale.Length;

    /// <summary>A solution that closes up; null if none is found. Under forcing the period is only handed on.</summary>
    public Cycle? Close(double[] start, double period)
    {
        const double LargestGap = 1e-6;
        guessedPeriod = period;
        double[] sizes = forcing is null ? [.. scale, period] : scale;
        var newton = new Newton(this, [.. sizes.Select(size => Magnitude.FromDouble(size))])
        {
            MaxIterations = 30,
            MaxHalvings = 6,
            LongestStep = 0.5,
            Cutoff = Magnitude.FromDouble(Cycle.Degeneracy / 100),
        };
        BallVector? found = newton.Converge(
            BallVector.FromDoubles(forcing is null ? [.. start, period] : start),
            Magnitude.PowerOfTwo(-26)
        );
        double[] point = RoughFlow.ToDoubles(found ?? newton.Last!);
        Last = point[..Size];

        // In a family, rounding keeps the steps from getting short, although the solution closes.
        return
            ShotFrom(point) is { } shot
            && (Track.Distance(shot.End, Last, scale) < LargestGap * (found is null ? 1e-3 : 1))
            ? new(Last, forcing is null ? point[Size] : period, Reduce(shot), scale)
            : null;
    }

    public BallVector Value(BallVector box)
    {
        double[] point = RoughFlow.ToDoubles(box);
        if (ShotFrom(point) is not { } shot)
        {
            return BallVector.Indeterminate(box.Count);
        }

        BallVector gap = BallVector.FromDoubles(shot.End) - BallVector.FromDoubles(point[..Size]);
        BallVector inputs = flow.Inputs(point[..Size]);
        return forcing is not null
            ? gap
            :
            [
                .. gap,
                section is null
                    ? Ball.Zero
                    : section.Height(inputs) / section.Speed(inputs).WithPrecision(RoughFlow.Bits),
            ];
    }

    public BallMatrix Derivative(BallVector box)
    {
        double[] point = RoughFlow.ToDoubles(box);
        if (ShotFrom(point) is not { } shot)
        {
            return BallMatrix.Indeterminate(box.Count, box.Count);
        }

        BallMatrix byState = shot.Derivative - BallMatrix.Identity(Size);
        return forcing is not null
            ? byState
            : byState
                .Beside(BallMatrix.OfColumn(BallVector.FromDoubles(flow.Slopes(shot.End))))
                .Above(
                    BallMatrix.FromRows([
                        [.. Phase(point[..Size]), Ball.Zero],
                    ])
                );
    }

    // A row that turns a step of the state into the time by which it advances along the flow.
    private BallVector Phase(double[] state)
    {
        double[] slopes = flow.Slopes(state);
        BallVector normal = section?.Gradient(flow.Inputs(state))[..Size]
            ?? BallVector.FromDoubles(slopes.Select((slope, c) => slope / scale[c] / scale[c]));
        return Ball.One / BallVector.Dot(normal, BallVector.FromDoubles(slopes)) * normal;
    }

    private BallMatrix Reduce(Shot shot)
    {
        var scaled = new BallMatrix(Size, Size, (i, j) => shot.Derivative[i, j] * Ball.FromDouble(scale[j] / scale[i]));
        return forcing is not null
            ? scaled
            : Multipliers.Across(
                scaled,
                BallVector.FromDoubles(flow.Slopes(shot.End).Select((slope, c) => slope / scale[c]))
            );
    }

    private Shot? ShotFrom(double[] point)
    {
        if (!point.SequenceEqual(lastPoint))
        {
            bool isNear =
                point.All(double.IsFinite)
                && (
                    forcing is not null
                    || (point[Size] * PeriodFactor > guessedPeriod && point[Size] < guessedPeriod * PeriodFactor)
                );
            lastShot = isNear ? flow.Shoot(point[..Size], forcing ?? RoughFlow.Exactly(point[Size]), maxSteps) : null;
            lastPoint = point;
            maxSteps = Math.Min(maxSteps, StraySteps * ((lastShot?.Steps ?? maxSteps) + 50));
        }

        return lastShot;
    }
}
