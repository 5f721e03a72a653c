namespace Certode.Reports;

/// <summary>
/// An axis. Coordinates on a logarithmic one are log10 of the value, so it reaches far past the range of a double.
/// </summary>
/// <param name="Title">Plain text; <c>S_{D}</c> and <c>e^{Lt}</c> lower and raise what is in braces.</param>
/// <param name="IsLogarithmic">Whether ticks are labelled as powers of ten.</param>
/// <param name="Minimum">The least coordinate shown; by default that of the data.</param>
/// <param name="Maximum">The greatest coordinate shown; by default that of the data.</param>
internal sealed record PlotAxis(string Title, bool IsLogarithmic, double? Minimum, double? Maximum)
{
    public static PlotAxis Linear(string title, double? minimum = null, double? maximum = null) =>
        new(title, false, minimum, maximum);

    public static PlotAxis Log10(string title, double? minimum = null, double? maximum = null) =>
        new(title, true, minimum, maximum);
}
