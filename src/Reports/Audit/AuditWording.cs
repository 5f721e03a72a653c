using System.Globalization;
using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>Phrases about an audit that the summary and the page share.</summary>
internal static class AuditWording
{
    private const int ShownRows = 10;

    /// <summary>What is proved, and what was not looked at.</summary>
    public static string Verdict(AuditResult audit)
    {
        string variables = audit.VariablesLeftOut is { Count: > 0 } names
            ? $" Nothing is proved of {NumberText.List(names)}, which the columns leave out."
            : "";
        string rows =
            audit.RowsLeftOut > 0
                ? $" Nothing is proved of the {NumberText.Count(audit.RowsLeftOut, "row")} outside the times that were asked for."
                : "";
        return Finding(audit) + variables + rows;
    }

    /// <summary>The sentences that follow the verdict.</summary>
    public static IEnumerable<string> Remarks(AuditResult audit) =>
        new[] { Tolerances(audit), StartRemark(audit) }.OfType<string>();

    /// <summary>The tolerances, where they are more than the one number that the verdict gives.</summary>
    private static string? Tolerances(AuditResult audit)
    {
        IEnumerable<string> groups = audit
            .Variables.Zip(audit.Tolerances)
            .GroupBy(pair => Formula(pair.Second), pair => pair.First)
            .Select(names => $"{names.Key} for {NumberText.List([.. names])}");
        return audit.HasOneTolerance ? null : $"The tolerance is {string.Join("; ", groups)}.";
    }

    /// <summary>The options of <c>certode audit</c> that ask for the same audit.</summary>
    public static IEnumerable<string> Arguments(AuditResult audit)
    {
        string Each(Func<Tolerance, Rational> part) =>
            audit.Tolerances.Select(part).Distinct().ToArray() is [var common]
                ? common.ToString()
                : string.Join(',', audit.Variables.Zip(audit.Tolerances, (name, each) => $"{name}={part(each)}"));
        string relative = Each(tolerance => tolerance.Relative);
        return
        [
            "--from",
            audit.Reference.From.ToString(),
            .. audit.RowsLeftOut > 0 ? ["--to", audit.Reference.To.ToString()] : Array.Empty<string>(),
            "--tolerance",
            Each(tolerance => tolerance.Absolute),
            .. relative == "0" ? [] : new[] { "--relative-tolerance", relative },
        ];
    }

    public static string Shortfall(AuditResult audit) =>
        $"Only {audit.Points.Count.ToString("N0", CultureInfo.InvariantCulture)} of {NumberText.Count(audit.RowCount, "row")} could be audited. {audit.Reason} {audit.Advice}";

    /// <summary>
    /// A remark where the first row is not at the problem's initial values, which is more often a slip than an error of
    /// the solver.
    /// </summary>
    private static string? StartRemark(AuditResult audit) =>
        audit.FirstUnreliable is { IsWithinTolerance: false } first && first.Time == audit.Reference.From
            ? "The rows do not start from the problem's initial values. Check the columns, or give the values with --set."
            : null;

    public static string Within(AuditedPoint point) =>
        point.IsWithinTolerance switch
        {
            true => "yes",
            false => "no",
            null => "unknown",
        };

    /// <summary>Rows spread evenly over the run, with those on either side of the tolerance and the worst.</summary>
    public static IEnumerable<AuditedPoint> Selection(AuditResult audit, int count = ShownRows)
    {
        IReadOnlyList<AuditedPoint> points = audit.Points;
        int stride = Math.Max(1, (points.Count - 1 + count - 1) / count);
        return points.Where(
            (point, index) =>
                index % stride == 0
                || index == points.Count - 1
                || point == audit.FirstUnreliable
                || points[index + 1] == audit.FirstUnreliable
                || point == audit.Worst
        );
    }

    public static string Span(Stretch stretch) =>
        stretch.From == stretch.To ? "initial values" : $"{Short(stretch.From)} to {Short(stretch.To)}";

    public static string Percent(double share) =>
        (Math.Round(100 * share, 1) + 0).ToString("0.0", CultureInfo.InvariantCulture) + "%";

    private static string Finding(AuditResult audit)
    {
        string within =
            $"within {(audit.HasOneTolerance ? audit.Tolerances[0].Absolute : "the tolerance")} of the exact solution"
            + (audit.VariablesLeftOut.Count > 0 ? $" in {NumberText.List(audit.Variables)}" : "");
        string every = audit.VariablesLeftOut.Count > 0 || audit.RowsLeftOut > 0 ? "Each audited row" : "Every row";
        if (audit.FirstUnreliable is not { } first)
        {
            return audit.Points.Count == 0 ? "No row could be audited."
                : audit.IsCertified ? $"{every} is proved to be {within}, up to the last at t = {audit.ReliableUntil}."
                : $"{every} up to t = {audit.ReliableUntil} is proved to be {within}; nothing is proved of the later ones.";
        }

        string name = first.Error.Names[first.Standing.Column];
        Ball error = first.Error[first.Standing.Column];
        string fault =
            first.IsWithinTolerance == false
                ? $"the error of {name} is {NumberText.Signed(error)}"
                : $"the error of {name} may be as large as {error.UpperMagnitude}, and its enclosure is too wide to tell";
        return audit.ReliableUntil is { } until
            ? $"The run is reliable until t = {until}: {every.ToLowerInvariant()} so far is proved to be {within}. At t = {first.Time} {fault}."
            : $"The run is not proved to be {within} even in its first row: at t = {first.Time} {fault}.";
    }

    private static string Formula(Tolerance tolerance) =>
        tolerance.Relative.IsZero ? $"{tolerance.Absolute}"
        : tolerance.Absolute.IsZero ? $"{tolerance.Relative} |exact|"
        : $"{tolerance.Absolute} + {tolerance.Relative} |exact|";

    // The exact value of a double has some fifty digits.
    private static string Short(Rational time) =>
        time.ToString() is { Length: <= 12 } text
            ? text
            : time.ToDouble().ToString("G10", CultureInfo.InvariantCulture);
}
