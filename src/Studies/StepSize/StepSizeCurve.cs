using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>One method's error against its step, in plain doubles. Unproved.</summary>
public sealed class StepSizeCurve
{
    internal StepSizeCurve(Method method, IReadOnlyList<StepSizePoint> points)
    {
        (Method, Points) = (method, points);
        (Discretisation, Roundoff) = (Fit(ErrorRegime.Discretisation), Fit(ErrorRegime.Roundoff));
        Best = points.Where(point => point.Error >= 0).MinBy(point => point.Error);
    }

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>The measurements, by ascending step.</summary>
    public IReadOnlyList<StepSizePoint> Points { get; }

    /// <summary>
    /// log₁₀ error against log₁₀ step where discretisation dominates; its slope is α. Null with too few such points.
    /// </summary>
    public LineFit? Discretisation { get; }

    /// <summary>The same where round-off dominates; its slope is β.</summary>
    public LineFit? Roundoff { get; }

    /// <summary>The point with the least error; null if every run failed.</summary>
    public StepSizePoint? Best { get; }

    /// <summary>log₁₀ C in error = C h^slope, fitted with the slope given; null if the regime was not met.</summary>
    internal double? LogConstant(ErrorRegime regime, double slope) =>
        Logarithms(regime).Average(point => (double?)(point.Y - (slope * point.X)));

    private IEnumerable<(double X, double Y)> Logarithms(ErrorRegime regime) =>
        Points
            .Where(point => point.Regime == regime)
            .Select(point => (Math.Log10(point.Step), Math.Log10(point.Error)));

    private LineFit? Fit(ErrorRegime regime) =>
        LineFit.Through(Logarithms(regime)) is { Count: >= RegimeFinder.MinPoints } fit ? fit : null;
}
