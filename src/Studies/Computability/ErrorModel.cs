using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>
/// One method's fitted error, [C₁ ‖e(0)‖ + C₂ h^p + C₃ h^−½ ε] · 10^(γT), with p its order. An estimate.
/// </summary>
public sealed record ErrorModel
{
    internal ErrorModel(Method method, double? logDiscretisation, double? logRoundoff) =>
        (Method, LogDiscretisation, LogRoundoff) = (method, logDiscretisation, logRoundoff);

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>log₁₀ C₂; null if discretisation never dominated the measurements.</summary>
    public double? LogDiscretisation { get; }

    /// <summary>log₁₀ C₃; null if round-off never did.</summary>
    public double? LogRoundoff { get; }

    /// <summary>log₁₀ of the step at which both errors are equal, with ε = 10^−digits.</summary>
    public double? LogOptimalStep(double digits) => (LogRoundoff - digits - LogDiscretisation) / (Method.Order + 0.5);

    /// <summary>
    /// Fits the constants with the slopes fixed, given log₁₀ of the growth 10^(γT) at the curve's end time.
    /// </summary>
    internal static ErrorModel Fit(StepSizeCurve curve, double logGrowth) =>
        new(
            curve.Method,
            curve.LogConstant(ErrorRegime.Discretisation, curve.Method.Order) - logGrowth,
            curve.LogConstant(ErrorRegime.Roundoff, -0.5) - logGrowth - Math.Log10(StepSizeSampler.UnitRoundoff)
        );
}
