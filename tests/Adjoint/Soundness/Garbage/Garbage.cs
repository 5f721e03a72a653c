using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>What the search hands to the kernel.</summary>
public enum Proposal
{
    Origin,
    Start,
    Slopes,
    End,
    Scales,
    Axes,
    Weights,
    Collocation,
    Bases,
    Duals,
    Frames,

    // Each kind now and then: with all of them spoiled every time, few steps would be accepted.
    Mixed,
}

/// <summary>
/// Replaces the chosen kinds of proposal with garbage, from slightly wrong to absurd, and passes the others on.
/// </summary>
internal sealed class Garbage(Proposal spoiled, int seed) : IFrameGuide
{
    private static readonly double[] Absurd =
    [
        0,
        -1,
        double.Epsilon,
        1e-300,
        1e300,
        -1e300,
        double.MaxValue,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.NaN,
    ];

    private readonly Random random = new(seed);

    public Ball[] Origin(Ball[] box) => Spoil(Proposal.Origin, box, () => Array.ConvertAll(box, Misplaced));

    public BigFloat[] Start(BigFloat[] state) => Spoil(Proposal.Start, state, () => Sometimes(state, Nudged(state)));

    public Rational Start(Rational time) =>
        Spoil(Proposal.Start, time, () => Sometimes(time, time + Rational.FromDouble(Noise())));

    public Rational Length(Rational length) => Spoil(Proposal.Start, length, () => Sometimes(length, -length));

    public bool SwapsEquations() => Spoil(Proposal.Start, false, () => Sometimes(false, true));

    public double[] Slopes(double[] slopes) =>
        Spoil(Proposal.Slopes, slopes, () =>
            Pick<Func<double[]>>(
                () => Array.ConvertAll(slopes, slope => slope + Noise()),
                () => Array.ConvertAll(slopes, slope => slope * (1 + Noise())),
                () => [.. Enumerable.Reverse(slopes)],
                () => new double[slopes.Length],
                () => Array.ConvertAll(slopes, slope => Sometimes(slope, Pick(Absurd)))
            )()
        );

    public BigFloat[] End(BigFloat[] next) => Spoil(Proposal.End, next, () => Nudged(next));

    public long[] Scales(long[] scales) => Spoil(Proposal.Scales, scales, () =>
        {
            long most = Pick(3, 30, 300, 600, 1100, 1L << 33, long.MaxValue);
            return Array.ConvertAll(scales, _ => random.NextInt64(-most, most));
        });

    public double[] Weights(double[] weights) =>
        Spoil(Proposal.Weights, weights, () => Array.ConvertAll(weights, _ => Number()));

    public Ellipse Axis(Ellipse ellipse) => Spoil(Proposal.Axes, ellipse, Ellipse);

    public Basis Basis(Basis basis) =>
        Spoil(Proposal.Bases, basis, () =>
            new Basis(
                Pick(basis.Vectors, Slightly(basis.Vectors)),
                Slightly(basis.Inverse),
                Array.ConvertAll(basis.StartsPair, _ => Pick(true, false))
            )
        );

    public bool GuessesDual() => Spoil(Proposal.Duals, false, () => true);

    public double PieceEnd(double start) =>
        Sometimes(Math.Min(2, start + Pick(0.1, 0.5, 2)), Pick(start / 2, 3, Pick(Absurd)));

    public double[] Slightly(double[] values) =>
        Array.ConvertAll(values, value => random.Next(500) == 0 ? Pick(Absurd) : value + Noise() / 100);

    public BoundsPlan Bounds(BoundsPlan plan) =>
        new(Spoil(Proposal.Axes, plan.Rings, Rings), Spoil(Proposal.Axes, plan.Ellipses, () => Ellipses()));

    public FlowPlan Flow(FlowPlan plan) =>
        Spoil(Proposal.Collocation, plan, () =>
            new FlowPlan(Pick(-1, 0, 1, 2, 3, 5, 8, 17, 32, 33), Pick(0, 1, 1, 2, 3, 4, 64, 128), Ellipse(), Ellipse())
        );

    public double[] Propose(int size, double[] image, long[] weights)
    {
        double[] frame = QrFrames.Guide.Propose(size, image, weights);
        return Spoil(Proposal.Frames, frame, () =>
        {
            Array.Clear(image);
            return Pick<Func<double[]>>(
                () => Array.ConvertAll(frame, entry => entry + Noise()),
                () => Array.ConvertAll(frame, entry => entry / 2),
                () => Array.ConvertAll(frame, _ => 1.0),
                () => new double[frame.Length],
                () => Array.ConvertAll(frame, _ => Number()),
                () => Sometimes(frame, frame[1..])
            )();
        });
    }

    private T Spoil<T>(Proposal kind, T sensible, Func<T> garbage) =>
        spoiled == kind || (spoiled == Proposal.Mixed && random.Next(3) == 0) ? garbage() : sensible;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private T Sometimes<T>(T usual, T rare) => random.Next(6) == 0 ? rare : usual;

    private double Noise() => (random.NextDouble() - 0.5) * Pick(1e-12, 1e-6, 1e-3, 0.03, 0.3, 10);

    private double Number() => Sometimes(Math.ScaleB(random.NextDouble(), random.Next(-8, 40)), Pick(Absurd));

    private BigFloat Nudged(BigFloat value) =>
        BigFloat.Add(value, BigFloat.FromDouble(Noise(), 0), 128, Rounding.Floor);

    private BigFloat[] Nudged(BigFloat[] state) => Array.ConvertAll(state, Nudged);

    // Off centre, and mostly wide enough to hold the value still.
    private Ball Misplaced(Ball ball)
    {
        BigFloat centre = Nudged(ball.Midpoint);
        Magnitude distance = (ball - Ball.Exact(centre, ball.Precision)).UpperMagnitude;
        return new(centre, distance * Magnitude.FromDouble(Sometimes(1.01, 0.9)), ball.Precision);
    }

    private Ellipse Ellipse() =>
        new(Sometimes(Math.ScaleB(random.NextDouble(), random.Next(-1, 6)), Pick(0, 1e-300, 1e-9, 1e9, 1e300, -1)));

    private Ellipse[] Ellipses() => [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Ellipse())];

    private IReadOnlyList<Ring> Rings()
    {
        Ellipse[] ellipses = Ellipses();
        Ellipse[] nested = [.. ellipses.OrderBy(ellipse => ellipse.Minor)];
        return Array.ConvertAll(Pick(nested, ellipses), ellipse => new Ring(ellipse, Number()));
    }
}
