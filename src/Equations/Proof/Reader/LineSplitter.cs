namespace Certode.Equations.Proof.Reader;

/// <summary>
/// Cuts a source into statements: drops comments, joins continued lines, and undoes typographic characters.
/// </summary>
internal sealed class LineSplitter(Source source, List<string> warnings, List<string>? differences = null)
{
    private const string Include = "#include ";

    private readonly Line.Builder builder = new(source);
    private readonly string text = source.Text;
    private int next;
    private bool followsBackslash;

    /// <summary>The next statement, or null at the end.</summary>
    public Line? Read()
    {
        bool inComment = false;
        while (next < text.Length)
        {
            int start = next,
                end = text.IndexOf('\n', start);
            end = end < 0 ? text.Length : end;
            next = end + 1;
            while (start < end && Plain(text[start]) == ' ')
            {
                start++;
            }

            int code = start;
            while (code < end && text[code] != '#' && !(code == start && text[code] is '"' or '\u201C'))
            {
                code++;
            }

            if (
                code == start
                && text[start..end].StartsWith(Include, StringComparison.Ordinal)
                && !text[(start + Include.Length)..end].Trim().Contains(' ')
            )
            {
                throw source.Error(start, "'#include' is not supported: paste the text of that file here", true);
            }

            int kept = Trimmed(start, code),
                whole = Trimmed(start, end);
            bool continues = kept > start && text[kept - 1] == '\\';
            if (inComment && kept > start)
            {
                warnings.Add(
                    source
                        .Error(
                            start,
                            "this line is a comment, as in XPPAUT, because the comment above ends with a backslash"
                        )
                        .Message
                );
            }

            if (followsBackslash && !inComment && kept > start)
            {
                new Place(source, start).Warn(
                    differences,
                    "XPPAUT reads this line as part of the comment above, which holds a backslash"
                );
            }

            followsBackslash = kept == start && text.AsSpan(start, end - start).Contains('\\');
            int last = BeforeBackslashes(start, kept);
            for (int offset = start; !inComment && offset < last; offset++)
            {
                // An indented continuation may not run into the word before it.
                if (offset == start && builder.Length > 0 && text[start - 1] != '\n')
                {
                    builder.Append(' ', start - 1);
                }

                char character = Plain(text[offset]);
                builder.Append(
                    char.IsControl(character)
                        ? throw source.Error(
                            offset,
                            $"the control character U+{(int)character:X4} is here; a problem file is plain text"
                        )
                        : character,
                    offset
                );
            }

            inComment = whole > start && text[whole - 1] == '\\' && (inComment || kept == start);
            if (!continues && builder.Length > 0)
            {
                break;
            }
        }

        return builder.Length > 0 ? builder.Take() : null;
    }

    private static char Plain(char character) =>
        character switch
        {
            > ' ' and < '\x7F' => character,
            '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
            '\u2018' or '\u2019' or '\u2032' or '\u00B4' => '\'',
            '\u00D7' or '\u00B7' or '\u22C5' or '\u2217' => '*',
            '\u200B' or '\u2060' or '\uFEFF' or '\x1A' => ' ',
            _ => char.IsWhiteSpace(character) ? ' ' : character,
        };

    // A line may end in two, as in TeX.
    private int BeforeBackslashes(int start, int end)
    {
        while (end > start && text[end - 1] == '\\')
        {
            end--;
        }

        return end;
    }

    private int Trimmed(int start, int end)
    {
        while (end > start && Plain(text[end - 1]) == ' ')
        {
            end--;
        }

        return end;
    }
}
