namespace Certode.Reports;

/// <summary>A table of a study, in a form that JSON, CSV, the page and the terminal all draw on.</summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Title">Its heading for people.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Rows">Its cells; null where there is no value.</param>
internal sealed record StudyTable(string Key, string Title, StudyColumn[] Columns, IReadOnlyList<string?[]> Rows)
{
    /// <summary>How to read it.</summary>
    public string? Note { get; init; }
}
