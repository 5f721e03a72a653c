using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Search;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// Predicts the error bound of a costly step from a cheap one: it solves the step in doubles at a low degree, continues
/// the decay of the Legendre coefficients, and tries the ellipses on those.
/// </summary>
internal sealed class ReachProbe
{
    private const int Nodes = 16;
    private const int Terms = 28;
    private const int MaxTries = 4;

    // The most octaves by which one try moves the length.
    private const double MostFall = 2;
    private const double MostRise = 1;

    // The share of a miss that is left once the length is corrected: by the method's order, and by a measured slope.
    private const double FirstMissShare = 0.25;
    private const double LaterMissShare = 0.08;

    // A coefficient is rounding below this share of its row, and is trusted from so many times that on.
    private const double Noise = 1.0 / (1L << 43);
    private const double TrustedNoise = 64;

    // Slopes whose row lies so many bits below the scale are as noisy as the state.
    private const int NoisyBits = 4;

    // A series has ended where it falls so many times faster than before.
    private const double AbruptFall = 1024;

    // A component keeps the last step's scale if it lies so many bits below it: something else had raised that.
    private const int RaisedScaleBits = 8;

    private readonly FieldScratch shared;
    private readonly EllipseSearch search = new();
    private readonly RoughSolver solver;

    private readonly Disc[] origin;
    private readonly Disc[] slopes;

    public ReachProbe(CompiledSystem system)
    {
        shared = new FieldScratch(system);
        solver = RoughSolver.Gauss(system, Nodes);
        origin = new Disc[system.Dimension];
        slopes = new Disc[system.Dimension * Terms];
    }

    /// <summary>log2 of the length at which the predicted error meets the aim; null if the probe fails.</summary>
    public double? Find(ProbeTask task)
    {
        double order = task.Method.Order;
        double slope = order;
        double logLength = task.Guess;
        (double LogLength, double Error)? last = null;
        RoughSeries? series = null;
        for (int tries = 0; tries < MaxTries; tries++)
        {
            Rational length = StepLength.Near(logLength);
            logLength = StepLength.Log2(length);
            StepSpan span = task.SpanOf(length);
            series = solver.TrySolve(task.State, span, allowNewton: false, guess: series) ? solver.Series(span) : null;
            if (series is null || Predict(task, span, series) is not { } error)
            {
                return null;
            }

            if (last is { } before && before.LogLength != logLength)
            {
                slope = Math.Clamp((error - before.Error) / (logLength - before.LogLength), order / 2, 2 * order);
            }

            last = (logLength, error);
            logLength += Math.Clamp((task.Aim - error) / slope, -MostFall, MostRise);
            if (Math.Abs(task.Aim - error) * (tries == 0 ? FirstMissShare : LaterMissShare) < task.Tolerance)
            {
                break;
            }
        }

        return logLength;
    }

    private static void Continue(ReadOnlySpan<double> known, long exponent, double noise, Span<Disc> series)
    {
        int last = Nodes - 2;
        while (last > 1 && Math.Abs(known[last]) + Math.Abs(known[last - 1]) < TrustedNoise * noise)
        {
            last--;
        }

        int middle = (last + 1) / 2;
        double size = Envelope(known, last),
            earlier = Envelope(known, middle);
        double ratio = last > middle && earlier > 0 ? Math.Min(1, Math.Pow(size / earlier, 1.0 / (last - middle))) : 0;

        // A polynomial's coefficients end abruptly.
        bool hasEnded =
            last < Nodes - 2 && Math.Abs(known[last]) + Math.Abs(known[last + 1]) < size * ratio / AbruptFall;
        size = hasEnded ? 0 : size * Math.Sqrt(ratio);
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = Disc.FromDouble(k <= last ? known[k] : size *= ratio).ScaleByPowerOfTwo(exponent);
        }
    }

    // A single coefficient passes through zero now and then; its neighbours do not at the same time.
    private static double Envelope(ReadOnlySpan<double> known, int k) =>
        Math.Sqrt(Math.Abs(known[k] * known[k - 1]) + Math.Abs(known[k + 1] * known[Math.Max(0, k - 2)]));

    private double? Predict(ProbeTask task, StepSpan span, RoughSeries series)
    {
        long[] scale = new long[origin.Length];
        for (int c = 0; c < origin.Length; c++)
        {
            long exponent = series.Coefficients.Exponents[c];
            long top = task.State[c].IsZero ? 0 : task.State[c].Top;
            scale[c] =
                task.Scale.Length > 0 && task.Scale[c] > solver.Size(c) + RaisedScaleBits
                    ? task.Scale[c]
                    : solver.Size(c);
            origin[c] = Disc.FromDouble(task.State[c].ToDouble(top)).ScaleByPowerOfTwo(top);
            double noise = Noise * Math.Max(1, ScaledLanes.Power(scale[c] - exponent - NoisyBits));
            Continue(series.Coefficients[c], exponent, noise, slopes.AsSpan(c * Terms, Terms));
        }

        var field = new StepField(shared, new LegendreSeries(origin, slopes), span, scale);
        return search.Run(field, task.Method) is { IsWorthwhile: true } walk && double.IsFinite(walk.Error)
            ? walk.Error
            : null;
    }
}
