using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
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
    private const double Noise = 1.0 / (1L << 43);

    private readonly FieldScratch shared;
    private readonly EllipseSearch search;
    private readonly RoughSolver solver;
    private readonly LaneTable transform;
    private readonly double[] coefficients;
    private readonly Disc[] origin,
        slopes;

    public ReachProbe(FieldScratch shared, EllipseSearch search)
    {
        CompiledSystem system = shared.System;
        MethodTables tables = MethodTables.For(
            new Method(MethodFamily.ContinuousGauss, Nodes),
            PackedVector.LimbsFor(64)
        );
        this.shared = shared;
        this.search = search;
        solver = new RoughSolver(system, tables);
        transform = new LaneTable(Nodes, Nodes, (k, j) =>
            (k + 0.5) * tables.WeightValues[j] * Legendre(k, tables.NodeValues[j])
        );
        (coefficients, origin, slopes) = (
            new double[system.Dimension * Nodes],
            new Disc[system.Dimension],
            new Disc[system.Dimension * Terms]
        );
    }

    /// <summary>log2 of the length at which the predicted error is 2^aim, within the tolerance in bits; null if the probe fails.</summary>
    public double? Find(StepTask task, Method method, double logLength, double aim, double tolerance)
    {
        double slope = method.Order,
            lastLength = 0,
            lastError = 0;
        for (int tries = 0; tries < MaxTries; tries++)
        {
            Rational length = StepLength.Near(logLength);
            logLength = StepLength.Log2(length);
            if (Predict(task.From, task.SpanOf(length), method) is not { } error)
            {
                return null;
            }

            slope =
                tries == 0 || logLength == lastLength
                    ? slope
                    : Math.Clamp((error - lastError) / (logLength - lastLength), method.Order / 2, 2 * method.Order);
            (lastLength, lastError) = (logLength, error);
            logLength += Math.Clamp((aim - error) / slope, -2, 1);
            if (Math.Abs(aim - error) * (tries == 0 ? 0.25 : 0.08) < tolerance)
            {
                break;
            }
        }

        return logLength;
    }

    private static double Legendre(int degree, double x)
    {
        double previous = 0,
            current = 1;
        for (int k = 0; k < degree; k++)
        {
            (previous, current) = (current, ((2 * k + 1) * x * current - k * previous) / (k + 1));
        }

        return current;
    }

    private static void Continue(ReadOnlySpan<double> known, long exponent, double noise, Span<Disc> series)
    {
        int last = Nodes - 2;
        while (last > 1 && Math.Abs(known[last]) + Math.Abs(known[last - 1]) < 64 * noise)
        {
            last--;
        }

        int middle = (last + 1) / 2;
        double size = Envelope(known, last),
            earlier = Envelope(known, middle);
        double ratio = last > middle && earlier > 0 ? Math.Min(1, Math.Pow(size / earlier, 1.0 / (last - middle))) : 0;

        // A polynomial's coefficients end abruptly.
        bool hasEnded = last < Nodes - 2 && Math.Abs(known[last]) + Math.Abs(known[last + 1]) < size * ratio / 1024;
        size = hasEnded ? 0 : size * Math.Sqrt(ratio);
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = Disc.FromDouble(k <= last ? known[k] : size *= ratio).ScaleByPowerOfTwo(exponent);
        }
    }

    // A single coefficient passes through zero now and then; its neighbours do not at the same time.
    private static double Envelope(ReadOnlySpan<double> known, int k) =>
        Math.Sqrt(Math.Abs(known[k] * known[k - 1]) + Math.Abs(known[k + 1] * known[Math.Max(0, k - 2)]));

    private double? Predict(MarchState from, StepSpan span, Method method)
    {
        if (!solver.TrySolve(from.State, span, allowNewton: false))
        {
            return null;
        }

        transform.Apply(solver.Slopes.Values, solver.Slopes.Stride, coefficients, origin.Length);
        long[] scale = new long[origin.Length];
        for (int c = 0; c < origin.Length; c++)
        {
            long exponent = solver.Slopes.Exponents[c],
                top = from.State[c].IsZero ? 0 : from.State[c].Top;
            scale[c] = from.Scale.Length > 0 && from.Scale[c] > solver.Size(c) + 8 ? from.Scale[c] : solver.Size(c);
            origin[c] = Disc.FromDouble(from.State[c].ToDouble(top)).ScaleByPowerOfTwo(top);
            double noise = Noise * Math.Max(1, ScaledLanes.Power(scale[c] - exponent - 4));
            Continue(coefficients.AsSpan(c * Nodes, Nodes), exponent, noise, slopes.AsSpan(c * Terms, Terms));
        }

        var field = new StepField(shared, new LegendreSeries(origin, slopes), span, scale);
        return search.Run(field, method) is { IsWorthwhile: true } walk && double.IsFinite(walk.Error)
            ? walk.Error
            : null;
    }
}
