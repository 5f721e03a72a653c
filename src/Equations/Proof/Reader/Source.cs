namespace Certode.Equations.Proof.Reader;

/// <summary>The text of a problem, and the file that it came from.</summary>
internal sealed class Source(string text, string? file)
{
    private const int MaxShownLine = 1000;

    private int[]? lineStarts;

    /// <summary>The text, with every line ended by a line feed alone.</summary>
    public string Text { get; } =
        text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    public string? File => file;

    /// <summary>The size of the numbers read so far, which is limited.</summary>
    public long Digits { get; set; }

    public ProblemException Error(int offset, string cause, bool isRefusal = false)
    {
        int line = LineOf(offset),
            start = lineStarts![line - 1],
            end = line < lineStarts.Length ? lineStarts[line] - 1 : Text.Length;
        return new(cause, file, line, offset - start + 1, end - start <= MaxShownLine ? Text[start..end] : null)
        {
            IsRefusal = isRefusal,
        };
    }

    public int LineOf(int offset)
    {
        lineStarts ??= FindLineStarts();
        int found = Array.BinarySearch(lineStarts, offset);
        return found >= 0 ? found + 1 : ~found;
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int end = Text.IndexOf('\n'); end >= 0; end = Text.IndexOf('\n', end + 1))
        {
            starts.Add(end + 1);
        }

        return [.. starts];
    }
}

/// <summary>One character of a source.</summary>
internal sealed class Place(Source source, int offset)
{
    public Source Source => source;

    public string? File => source.File;

    public int Line => source.LineOf(offset);

    public ProblemException Error(string cause) => source.Error(offset, cause);

    /// <summary>Adds a warning, unless an array has given the same one before or there are very many.</summary>
    public void Warn(List<string>? warnings, string cause)
    {
        const int MaxWarnings = 1000;
        if (warnings is { Count: < MaxWarnings } && Error(cause).Message is var message && !warnings.Contains(message))
        {
            warnings.Add(message);
        }
    }

    /// <summary>The error for valid XPPAUT that is outside what can be certified.</summary>
    public ProblemException Refusal(string name, string reason) =>
        source.Error(offset, $"'{name}' cannot be certified: {reason}", true);
}
