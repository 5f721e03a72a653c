namespace Certode.Equations;

/// <summary>
/// A problem that cannot be read or cannot be certified. The message has the form <c>file:line:column: cause</c>.
/// </summary>
public sealed class ProblemException : Exception
{
    internal ProblemException(string cause, string? file = null, int line = 0, int column = 0, string? lineText = null)
        : base(
            line > 0 ? (file is null ? $"line {line}, column {column}: {cause}" : $"{file}:{line}:{column}: {cause}")
            : file is null ? cause
            : $"{file}: {cause}"
        )
    {
        Cause = cause;
        File = file;
        Line = line;
        Column = column;
        LineText = lineText;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>The file, if the problem came from one.</summary>
    public string? File { get; }

    /// <summary>The line, counted from 1; 0 if the fault is not in one line.</summary>
    public int Line { get; }

    /// <summary>The character in the line, counted from 1; 0 if the fault is not in one line.</summary>
    public int Column { get; }

    /// <summary>The text of the line, for showing with the message; null if it is very long.</summary>
    public string? LineText { get; }

    /// <summary>Whether the text is valid for XPPAUT but uses something that Certode cannot certify.</summary>
    internal bool IsRefusal { get; init; }
}
