using Certode.Studies.Sweeps;

namespace Certode.Reports;

/// <summary>Phrases about a sweep that its table, data and page share.</summary>
internal static class SweepWording
{
    public static string Word(RowStatus status) =>
        status switch
        {
            RowStatus.Certified => "certified",
            RowStatus.Partial => "partial",
            RowStatus.Failed => "failed",
            _ => "missing",
        };

    /// <summary>Such as "20 values of r, from t = 0 to t = 10: 19 certified, 1 partial".</summary>
    public static string Summary(SweepResult sweep) =>
        $"{NumberText.Count(sweep.Rows.Length, "value")} of {sweep.Name}, from t = {sweep.From} to t = {sweep.End}"
        + (sweep.Rows.Length == 0 ? "" : ": ")
        + string.Join(
            ", ",
            Enum.GetValues<RowStatus>()
                .Where(status => sweep.Count(status) > 0)
                .Select(status => $"{sweep.Count(status)} {Word(status)}")
        )
        + (sweep.UndefinedRows > 0 ? $"; {Undefined(sweep)}" : "");

    public static string Undefined(SweepResult sweep) =>
        $"for {NumberText.Count(sweep.UndefinedRows, "value")} an auxiliary quantity may be undefined";
}
