using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>The error of plain-double runs against their step, measured against a certified solution.</summary>
public sealed class StepSizeStudy : Study
{
    private const int MaxDegree = 30;
    private const int ReferenceDigits = 22;

    /// <summary>The vector operations for one degree at an effort of 1.</summary>
    private const double Work = 6e9;

    /// <summary>
    /// Unless it is given, the end time is the last one at which one rounding grows to no more than this share of the
    /// solution.
    /// </summary>
    private const double VisibleGrowth = 1e-6;

    internal StepSizeStudy(
        StudyContext context,
        Rational reached,
        string? reason,
        StabilityPoint? stability,
        Ball[] reference,
        StepSizeCurve[] curves
    )
        : base(context, reached, reason) => (Stability, Reference, Curves) = (stability, reference, curves);

    /// <summary>The stability factors at the end time; null if no time could be reached.</summary>
    public StabilityPoint? Stability { get; }

    /// <summary>The proved state at the end time.</summary>
    public IReadOnlyList<Ball> Reference { get; }

    /// <summary>One curve for each degree, ascending.</summary>
    public IReadOnlyList<StepSizeCurve> Curves { get; }

    /// <summary>Runs each degree, by default 2 to 5, with ever shorter steps.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the data are uncertain.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StepSizeStudy Run(
        Problem problem,
        StudyOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken token = default
    )
    {
        var context = new StudyContext(problem, options, progress, token);
        Method[] methods = Check(context);
        return Run(
            context,
            methods,
            StabilityStudy.Run(context.With(context.Options with { Every = null, Precision = null })),
            context.Options.To
        );
    }

    internal static Method[] Check(StudyContext context)
    {
        context.RequireExactData();
        return context.Methods([2, 3, 4, 5], MaxDegree);
    }

    /// <summary>
    /// Measures at the end time, which is one of those of the stability study; without one, as late as doubles allow.
    /// </summary>
    internal static StepSizeStudy Run(StudyContext context, Method[] methods, StabilityStudy stability, Rational? end)
    {
        StabilityPoint? point = stability.Points.FirstOrDefault(each => each.Time == end);
        string? reason = point is null && (end is not null || !stability.IsExponential) ? stability.Reason : null;
        point ??= DefaultEnd(stability);
        if (point is null)
        {
            return new StepSizeStudy(context, context.From, stability.Reason, null, [], []);
        }

        Certificate certificate = context
            .With(context.Options with { To = point.Time, Horizon = null })
            .Solve(new SolveOptions { Digits = ReferenceDigits });
        if (certificate.Reached != point.Time)
        {
            return new StepSizeStudy(context, context.From, certificate.Reason, null, [], []);
        }

        Ball[] reference = [.. certificate.Points[^1].State];
        StepSizeCurve[] curves = context.Map("Running in doubles", methods, method =>
            new StepSizeSampler(context.System, method, context.From, point, reference).Run(
                (long)(Work * context.Options.Effort),
                context.Token
            )
        );
        return new StepSizeStudy(context, point.Time, reason, point, reference, curves);
    }

    private static StabilityPoint? DefaultEnd(StabilityStudy stability)
    {
        // A run that stopped early ends next to a singularity, where equal steps are of no use.
        IEnumerable<StabilityPoint> points = stability.Reason is null
            ? stability.Points
            : stability.Points.Take((stability.Points.Count + 1) / 2);
        return points
            .TakeWhile(
                (point, k) =>
                    k == 0 || point.Largest.RandomRoundoff.ToDouble() * StepSizeSampler.UnitRoundoff <= VisibleGrowth
            )
            .LastOrDefault();
    }
}
