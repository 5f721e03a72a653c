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

    public static string Verdict(AuditResult audit)
    {
        string within = $"within {audit.Tolerance} of the exact solution";
        if (audit.FirstUnreliable is not { } first)
        {
            return audit.Points.Count == 0 ? "No row could be audited."
                : audit.IsCertified
                    ? $"Every row is proved to be {within}, up to the last at t = {audit.ReliableUntil}."
                : $"Every row up to t = {audit.ReliableUntil} is proved to be {within}; nothing is proved of the later ones.";
        }

        string name = first.Error.Names[first.Worst];
        string fault =
            first.IsWithinTolerance == false
                ? $"the error of {name} is {NumberText.Signed(first.Error[first.Worst])}"
                : $"the error of {name} may be as large as {first.Largest}, and its enclosure is too wide to tell";
        return audit.ReliableUntil is { } until
            ? $"The run is reliable until t = {until}: every row so far is proved to be {within}. At t = {first.Time} {fault}."
            : $"The run is not proved to be {within} even in its first row: at t = {first.Time} {fault}.";
    }

    public static string Shortfall(AuditResult audit) =>
        $"Only {audit.Points.Count.ToString("N0", CultureInfo.InvariantCulture)} of {NumberText.Count(audit.RowCount, "row")} could be audited. {audit.Reason} {audit.Advice}";

    /// <summary>A remark where the first row is not at the problem's initial values, which is more often a slip than an error of the solver.</summary>
    public static string? StartRemark(AuditResult audit) =>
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

    // The exact value of a double has some fifty digits.
    private static string Short(Rational time) =>
        time.ToString() is { Length: <= 12 } text
            ? text
            : time.ToDouble().ToString("G10", CultureInfo.InvariantCulture);
}
