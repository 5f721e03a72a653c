using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Search.Plain;

namespace Certode.Studies;

/// <summary>
/// Chooses the steps at which one method is run in doubles, and measures its error against a certified state.
/// </summary>
internal sealed class StepSizeSampler(
    CompiledSystem system,
    Method method,
    Rational from,
    StabilityPoint end,
    Ball[] reference
)
{
    /// <summary>The unit round-off of a double, 2⁻⁵³.</summary>
    public const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>An error above this share of the solution's size no longer follows the linear theory.</summary>
    public const double SaturatedShare = 0.03;

    private const double PointsPerDecade = 6;
    private const double DecadesPastOptimum = 2.5;
    private const double ErrorDecadesBetweenPoints = 0.3;

    private readonly PlainSolver solver = new(system, method, from, end.Time);
    private readonly double span = Rational.Abs(end.Time - from).ToDouble();
    private readonly SortedDictionary<long, StepSizePoint> measured = [];

    private double Saturation => SaturatedShare * end.Size;

    /// <summary>
    /// The maximum-norm distance, which keeps the digits of the reference that a double lacks; NaN for a failed run.
    /// </summary>
    public static double Distance(double[] state, Ball[] reference) =>
        state.All(double.IsFinite)
            ? state.Select((value, k) => Math.Abs((Ball.FromDouble(value) - reference[k]).ToDouble())).Max()
            : double.NaN;

    /// <summary>
    /// Shortens the step until round-off has ruled for a while, or the work, in vector operations, is spent.
    /// </summary>
    public StepSizeCurve Run(long work, CancellationToken token)
    {
        double growth = Math.Pow(10, 1 / PointsPerDecade);
        for (
            long count = 1, cost = 0;
            solver.Work + (cost * growth) < work && !IsFarPastOptimum();
            count = Math.Max(count + 1, (long)(count * growth))
        )
        {
            long before = solver.Work;
            Measure(count, work, token);
            cost = solver.Work - before;
        }

        Refine(solver.Work + (work / 2), token);
        StepSizePoint[] points = [.. measured.Values.Reverse()];
        ErrorRegime[] regimes = RegimeFinder.Classify(
            [.. points.Select(point => (Math.Log10(point.Step), Math.Log10(point.Error)))],
            Math.Log10(Saturation)
        );
        return new StepSizeCurve(method, [.. points.Select((point, k) => point with { Regime = regimes[k] })]);
    }

    private bool IsFarPastOptimum()
    {
        // Against h^¼, a flat or exact curve also has its minimum at the knee.
        StepSizePoint? knee = measured
            .Values.Where(point => point.Error <= Saturation)
            .MinBy(point => point.Error / Math.Pow(point.Step, 0.25));
        return knee is not null && Math.Log10(knee.Step / measured.Values.Last().Step) >= DecadesPastOptimum;
    }

    /// <summary>A method of high order crosses its whole regime between two coarse points.</summary>
    private void Refine(long limit, CancellationToken token)
    {
        KeyValuePair<long, StepSizePoint>[] coarse = [.. measured];
        for (int k = coarse.Length - 1; k > 0; k--)
        {
            (double fine, double rough) = (coarse[k].Value.Error, coarse[k - 1].Value.Error);
            double decades = fine > 0 && fine < Saturation && rough > fine ? Math.Log10(rough / fine) : 0;
            int parts = (int)Math.Min(8, Math.Round(decades / ErrorDecadesBetweenPoints));
            for (int part = 1; part < parts; part++)
            {
                Measure(
                    (long)(
                        coarse[k - 1].Key * Math.Pow((double)coarse[k].Key / coarse[k - 1].Key, (double)part / parts)
                    ),
                    limit,
                    token
                );
            }
        }
    }

    private void Measure(long count, long limit, CancellationToken token)
    {
        long spread = count / 50,
            stride = Math.Max(1, spread / PlainBundle.Width);
        long[] counts =
        [
            .. Enumerable
                .Range(0, (int)Math.Min(PlainBundle.Width, spread + 1))
                .Select(lane => count + (lane * stride)),
        ];
        double[][]? finals = measured.ContainsKey(count) ? null : solver.Solve(counts, limit, token);
        token.ThrowIfCancellationRequested();
        if (finals is null)
        {
            return;
        }

        double[] errors = [.. finals.Select(final => Distance(final, reference))];
        double largest = errors.Any(double.IsNaN) ? double.NaN : errors.Max();
        double error =
            largest > 0 ? largest * Math.Sqrt(errors.Average(each => each / largest * (each / largest))) : largest;
        double step = span / counts.Average();
        Magnitude rounding = Magnitude.FromDouble(UnitRoundoff * end.Size);
        measured[count] = new StepSizePoint(
            step,
            counts.Length,
            error,
            end.Largest.RandomRoundoff * rounding / Magnitude.FromDouble(Math.Sqrt(step)),
            end.Largest.Roundoff * rounding / Magnitude.FromDouble(step),
            ErrorRegime.Neither
        );
    }
}
