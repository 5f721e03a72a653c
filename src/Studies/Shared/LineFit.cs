namespace Certode.Studies;

/// <summary>A least-squares line.</summary>
public sealed record LineFit
{
    internal LineFit(double slope, double intercept, double slopeError, int count) =>
        (Slope, Intercept, SlopeError, Count) = (slope, intercept, slopeError, count);

    /// <summary>Its slope.</summary>
    public double Slope { get; }

    /// <summary>Its value at zero.</summary>
    public double Intercept { get; }

    /// <summary>The standard error of the slope, if the points scatter independently; zero for two points.</summary>
    public double SlopeError { get; }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    internal double SquaredResiduals { get; init; }

    /// <summary>The line's value at a point.</summary>
    public double At(double x) => Intercept + (Slope * x);

    /// <summary>Fits the finite points; null unless they have two different abscissas.</summary>
    internal static LineFit? Through(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] finite =
        [
            .. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)),
        ];
        if (!finite.Any(point => point.X != finite[0].X))
        {
            return null;
        }

        double meanX = finite.Average(point => point.X),
            meanY = finite.Average(point => point.Y);
        double spread = finite.Sum(point => (point.X - meanX) * (point.X - meanX));
        double slope = finite.Sum(point => (point.X - meanX) * (point.Y - meanY)) / spread;
        double squares = finite.Sum(point => Math.Pow(point.Y - meanY - (slope * (point.X - meanX)), 2));
        double error = finite.Length > 2 ? Math.Sqrt(squares / (finite.Length - 2) / spread) : 0;
        return new LineFit(slope, meanY - (slope * meanX), error, finite.Length) { SquaredResiduals = squares };
    }
}
