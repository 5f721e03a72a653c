using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>
/// How far a problem is computable with so many digits: a fitted model, and certified horizons beside it.
/// </summary>
public sealed class ComputabilityStudy : Study
{
    private static readonly int[] DefaultPrecisions = [6, 8, 12, 16, 20, 24, 28, 32];

    internal ComputabilityStudy(
        StudyContext context,
        StabilityStudy stability,
        StepSizeStudy stepSize,
        Func<StudyContext, int, Rational, CertifiedHorizon> certify
    )
        : base(context, stability.Reached, stability.Reason)
    {
        (Stability, StepSize, Tolerance) = (stability, stepSize, context.Options.Tolerance ?? new Rational(1, 1000));
        Rate = stability.IsExponential ? stability.Growth!.Slope : 0;
        double logGrowth = Rate * Elapsed(stepSize.Reached);
        Models = [.. stepSize.Curves.Select(curve => ErrorModel.Fit(curve, logGrowth))];
        LogData = stepSize.Stability?.Largest.Data.Log10() - logGrowth;
        LogBestError =
            stepSize
                .Curves.Where(curve =>
                    curve.Best?.Error > 0 && curve.Points.Any(point => point.Regime == ErrorRegime.Roundoff)
                )
                .Min(curve => (double?)Math.Log10(curve.Best!.Error / StepSizeSampler.UnitRoundoff)) - logGrowth;

        IEnumerable<int> precisions = context.Options.Precisions ?? DefaultPrecisions;
        if (
            context.Options.Horizon is Rational wanted
            && Elapsed(wanted) <= Elapsed(Reached)
            && DigitsFor(Elapsed(wanted)) is double needed
        )
        {
            precisions = precisions.Append((int)Math.Clamp(Math.Ceiling(needed), 2, StudyContext.MaxDigits));
        }

        Horizons = context.Map("Certifying horizons", [.. precisions.Distinct().Order()], (int digits) =>
            new HorizonCheck(digits, HorizonFor(digits), certify(context, digits, Tolerance))
        );
        CertifiedLine = stability.IsExponential
            ? LineFit.Through(
                Horizons
                    .Where(check => check.Certified.Limit is not null)
                    .Select(check => ((double)check.Digits, Elapsed(check.Certified.Time)))
            )
            : null;
    }

    /// <summary>The growth of the stability factors, from which the model takes its rate.</summary>
    public StabilityStudy Stability { get; }

    /// <summary>The errors in doubles, from which the model takes its constants.</summary>
    public StepSizeStudy StepSize { get; }

    /// <summary>The maximum-norm error that ends a horizon.</summary>
    public Rational Tolerance { get; }

    /// <summary>γ, the digits lost per unit of time; zero if errors do not grow exponentially.</summary>
    public double Rate { get; }

    /// <summary>log₁₀ C₁, the model's constant for errors in the data.</summary>
    public double? LogData { get; }

    /// <summary>
    /// log₁₀ C in the error C ε 10^(γT) of the best degree at its best step; null if no degree reached round-off.
    /// </summary>
    public double? LogBestError { get; }

    /// <summary>The model of each degree.</summary>
    public IReadOnlyList<ErrorModel> Models { get; }

    /// <summary>The predicted and the certified horizon for each number of digits.</summary>
    public IReadOnlyList<HorizonCheck> Horizons { get; }

    /// <summary>
    /// The certified horizon's length against the digits, where it ended before the end time; its slope is the time
    /// that a digit buys.
    /// </summary>
    public LineFit? CertifiedLine { get; }

    /// <summary>
    /// Fits the model to a stability and a step-size study, and certifies a horizon for each number of digits.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range, or the data are uncertain.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ComputabilityStudy Run(
        Problem problem,
        StudyOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken token = default
    )
    {
        var context = new StudyContext(problem, options, progress, token);
        Method[] methods = StepSizeStudy.Check(context);
        StabilityStudy stability = StabilityStudy.Run(
            context.With(context.Options with { Every = null, Precision = null })
        );
        return Run(context, stability, StepSizeStudy.Run(context, methods, stability, null));
    }

    /// <summary>
    /// The length of time that the model gives so many digits; null if errors do not grow exponentially.
    /// </summary>
    public double? HorizonFor(double digits) =>
        Rate > 0 && LogBestError is double constant
            ? Math.Max(0, (digits + RoundNumbers.Log10(Tolerance) - constant) / Rate)
            : null;

    /// <summary>
    /// The digits that the model asks for a length of time; null if it has no growth to carry beyond the span studied.
    /// </summary>
    public double? DigitsFor(double length) =>
        Rate > 0 || length <= Elapsed(Reached) ? (Rate * length) + LogBestError - RoundNumbers.Log10(Tolerance) : null;

    internal static ComputabilityStudy Run(StudyContext context, StabilityStudy stability, StepSizeStudy stepSize) =>
        new(context, stability, stepSize, HorizonRun.FindHorizon);
}
