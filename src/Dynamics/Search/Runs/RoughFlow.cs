using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations.Proof.Problems;
using Certode.Intervals;

namespace Certode.Dynamics.Search;

/// <summary>
/// A model's solutions at the centre of its parameters, to about the accuracy of doubles. The proved solver makes them,
/// since it copes with stiffness and switches, and its step matrices give the derivative for nothing.
/// </summary>
internal sealed class RoughFlow(Model model, Runner runner)
{
    public const int Bits = 56;

    // For an orbit that is so unstable that the proof fails within one period.
    private const int MoreBits = 160;

    // A low degree keeps the steps so short that their samples trace the solution.
    private const int TracingDegree = 8;

    private readonly Flow flow = new(model, runner);

    public Model Model => model;

    public Runner Runner => runner;

    /// <summary>The steps of all runs so far.</summary>
    public long Steps { get; private set; }

    public static double[] ToDoubles(IEnumerable<Ball> balls) => [.. balls.Select(ball => ball.ToDouble())];

    public static Quantity Exactly(double time) => Flow.QuantityOf(Ball.FromDouble(time));

    /// <summary>A state with the centre of the deviations after it.</summary>
    public BallVector Inputs(IEnumerable<double> state) =>
        [.. BallVector.FromDoubles(state), .. model.AllDeviations.Midpoint];

    /// <summary>The slopes; not finite on a switch.</summary>
    public double[] Slopes(double[] state) => ToDoubles(model.Field.Value(Inputs(state)));

    /// <summary>The solution over some time, as far as it can be followed in so many steps.</summary>
    public Track Trace(double[] start, double duration, int maxSteps, double? longestStep = null) =>
        Trace(start, Exactly(duration), duration, maxSteps, longestStep);

    /// <summary>The same over an exact time, which is about the duration.</summary>
    public Track Trace(double[] start, Quantity span, double duration, int maxSteps, double? longestStep)
    {
        var track = new Track();
        track.Add(0, start);
        track.Mesh.Add(0);
        void Add(March march, ProvedStep step)
        {
            double from = step.Start.ToDouble() * duration;
            double to = step.End.ToDouble() * duration;
            foreach (FlowSample sample in step.Samples)
            {
                double[] state = [.. start.Select((_, c) => Math.ScaleB(sample.State[c], Shift(step.Scale[c])))];
                track.Add(double.Lerp(from, to, (sample.Position + 1) / 2), state);
            }

            track.Add(to, StateOf(step.Next));
            if (!march.Proved.State.SequenceEqual(step.Next))
            {
                track.Add(to, StateOf(march.Proved.State));
            }

            track.Mesh.Add(to);
        }

        Steps += runner
            .Run(flow.From(Inputs(start), span), new() { Degree = TracingDegree }, Bits, maxSteps, Add, longestStep)
            .Ledger.Count;
        return track;
    }

    /// <summary>The state after some time, and its derivative by the start; null if the solution cannot be followed so far.</summary>
    public Shot? Shoot(double[] start, Quantity span, int maxSteps)
    {
        Shot? shot = Shoot(start, span, maxSteps, Bits, out bool isOutgrown);
        return isOutgrown ? Shoot(start, span, maxSteps, MoreBits, out _) : shot;
    }

    private static int Shift(long exponent) => (int)Math.Clamp(exponent, -4000, 4000);

    private Shot? Shoot(double[] start, Quantity span, int maxSteps, int bits, out bool isOutgrown)
    {
        int size = start.Length;
        double[] derivative = FloatMatrix.Identity(size);

        bool hasHiddenReset = false;
        void Add(March march, ProvedStep step)
        {
            hasHiddenReset |= march.Proved.LastStretch().EndsWithReset;
            double[] matrix = new double[size * size];
            for (int index = 0; index < matrix.Length; index++)
            {
                (int i, int j) = Math.DivRem(index, size);
                matrix[index] = Math.ScaleB(
                    step.MatrixMidpoint[(i * step.Scale.Length) + j],
                    Shift(step.Scale[i] - step.Scale[j])
                );
            }

            derivative = FloatMatrix.Multiply(size, matrix, derivative);
        }

        March march = runner.Run(flow.From(Inputs(start), span), new(), bits, maxSteps, Add);
        Steps += march.Ledger.Count;
        double[] end = StateOf(march.Proved.State);
        isOutgrown = !march.IsComplete && march.Ledger.Count < maxSteps && runner.LastStop?.Kind == StopKind.Tube;
        if (march.IsComplete && hasHiddenReset)
        {
            // A reset at a known time is no step, so its matrix is missing from the product.
            return flow.Linearise(Inputs(start).WithPrecision(bits), span) is var (_, proved)
                ? new(end, proved[.., ..size].Midpoint, march.Ledger.Count)
                : null;
        }

        bool isUsable = march.IsComplete && end.Concat(derivative).All(double.IsFinite);
        return isUsable
            ? new(end, new(size, size, (i, j) => Ball.FromDouble(derivative[(i * size) + j])), march.Ledger.Count)
            : null;
    }

    private double[] StateOf(ReadOnlySpan<BigFloat> state) =>
        Array.ConvertAll(state[..model.Dimension].ToArray(), value => value.ToDouble());
}

/// <summary>About the end of a solution, its derivative by the start, and the steps that it took.</summary>
internal sealed record Shot(double[] End, BallMatrix Derivative, int Steps);
