using System.Globalization;
using Certode.Galerkin.Proof;

namespace Certode.Reports;

/// <summary>
/// Maps an axis to numbers of modest size, and chooses its ticks. Data that are huge, tiny or nearly constant are drawn
/// as (value - offset) / unit, and the title says so.
/// </summary>
internal sealed class AxisScale
{
    private const int TickCount = 6;

    private readonly PlotAxis axis;
    private readonly double offset;
    private readonly int unitExponent;
    private readonly double unit = 1;

    public AxisScale(PlotAxis axis, IEnumerable<double> coordinates, double padding)
    {
        this.axis = axis;
        double low = axis.Minimum ?? Math.Min(coordinates.Min(), axis.Maximum ?? double.MaxValue);
        double high = axis.Maximum ?? Math.Max(coordinates.Max(), low);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (!(high - low > Math.Max(size * 1e-14, 1e-300)))
        {
            double room = axis.IsLogarithmic || size < 1e-290 ? 1 : size / 10;
            (low, high) = (low - room, Math.Min(high + room, double.MaxValue));
        }
        else if (axis.IsLogarithmic && high - low < 2)
        {
            (low, high, padding) = (Math.Floor(low), Math.Ceiling(high), 0);
        }

        if (!axis.IsLogarithmic)
        {
            if (high - low < size * 1e-4)
            {
                double grid = Math.Pow(10, Math.Ceiling(Math.Log10(high - low)) + 1);
                offset = Math.Round(low / grid) * grid;
            }

            int exponent = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(low - offset), Math.Abs(high - offset))));
            unitExponent = exponent is < -3 or > 4 ? exponent : 0;
            unit = Math.Pow(10, unitExponent);
        }

        double margin = (Map(high) - Map(low)) * padding;
        Minimum = Map(low) - (axis.Minimum is null ? margin : 0);
        Maximum = Map(high) + (axis.Maximum is null ? margin : 0);
        double step = RoundStep((Maximum - Minimum) / TickCount);
        Step = axis.IsLogarithmic ? Math.Max(1, step) : step;
    }

    public double Minimum { get; }

    public double Maximum { get; }

    public double Step { get; }

    public string Title
    {
        get
        {
            string title = axis.Title;
            string shifted =
                offset == 0
                    ? title
                    : $"{title} {(offset < 0 ? '+' : '−')} {Text(Math.Abs(offset), Math.Abs(offset) < 1e7 ? "G15" : "0.##############e0")}";
            return unitExponent == 0
                ? shifted
                : $"{(offset == 0 ? shifted : $"({shifted})")} / {PowerOfTen(unitExponent)}";
        }
    }

    public double Map(double coordinate) => (coordinate - offset) / unit;

    public string Label(double tick) =>
        !axis.IsLogarithmic ? Text(Math.Round(tick / Step) * Step + 0.0, "0.##########")
        : Math.Round(tick) == 0 ? "1"
        : PowerOfTen(Math.Round(tick));

    private static string PowerOfTen(double exponent) => "10^{" + Text(exponent, "0") + "}";

    private static string Text(double value, string format) =>
        value
            .ToString(format, CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace('E', 'e')
            .Replace('-', '−');

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power
            * (least / power) switch
            {
                <= 1.1 => 1,
                <= 2.2 => 2,
                <= 5.5 => 5,
                _ => 10,
            };
    }
}
