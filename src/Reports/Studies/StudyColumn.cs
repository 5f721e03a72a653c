namespace Certode.Reports;

/// <summary>A column of a <see cref="StudyTable"/>.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Title">Its heading for people.</param>
/// <param name="Evidence">What its figures rest on; null for what was given, and for words.</param>
/// <param name="IsText">Whether it holds words, which may be the user's, and not numbers.</param>
internal sealed record StudyColumn(string Key, string Title, Evidence? Evidence = null, bool IsText = false);
