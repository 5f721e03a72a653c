using System.Globalization;
using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>An adaptive solver's true errors on one problem, at tolerances that fall tenfold.</summary>
internal sealed class ToleranceResponse
{
    // The logarithm of a ratio such as 1e-4 / 1e-10 may round to either side of a whole number.
    private const int DecadeDecimals = 9;

    private readonly (double Tolerance, TrueError Error)[] runs;
    private readonly Magnitude scale;

    public ToleranceResponse(
        Func<TestProblem, double, IEnumerable<double>> solver,
        TestProblem problem,
        double loosest,
        double tightest
    )
    {
        IEnumerable<double> tolerances = Enumerable
            .Range(0, (int)Math.Ceiling(Decades(loosest, tightest)))
            .Select(decade => loosest / Math.Pow(10, decade))
            .Append(tightest);
        runs =
        [
            .. tolerances.Select(tolerance =>
                (tolerance, TrueError.Of(problem, solver(problem, tolerance), negligible: 0))
            ),
        ];
        scale = TrueError.Scale(problem);
    }

    /// <summary>Whether the error at the tightest tolerance is proved smaller than that at the loosest.</summary>
    public bool Falls => runs[^1].Error.Upper < runs[0].Error.Lower;

    public static double Decades(double loosest, double tightest) =>
        Math.Round(Math.Log10(loosest) - Math.Log10(tightest), DecadeDecimals);

    /// <summary>
    /// A sentence on the first run whose error is proved too large, or is not finite; null if there is none.
    /// </summary>
    public string? FirstExcess(double factor)
    {
        foreach ((double tolerance, TrueError error) in runs)
        {
            if (!error.Upper.IsFinite)
            {
                return $"At the tolerance {Short(tolerance)} the solver returned a value that is not finite.";
            }

            Magnitude unit = Magnitude.FromDouble(tolerance) * scale;
            if (error.Lower > Magnitude.FromDouble(factor) * unit)
            {
                return $"At the tolerance {Short(tolerance)} the true error is {error.Upper}, which is {error.Upper / unit} times the tolerance for a solution of size {scale}; {Short(factor)} times is allowed.";
            }
        }

        return null;
    }

    public override string ToString() =>
        $"at the tolerances {Short(runs[0].Tolerance)} and {Short(runs[^1].Tolerance)} the true errors are {runs[0].Error.Upper} and {runs[^1].Error.Upper}";

    private static string Short(double value) => value.ToString("G6", CultureInfo.InvariantCulture);
}
