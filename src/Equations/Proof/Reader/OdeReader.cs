namespace Certode.Equations.Proof.Reader;

/// <summary>Reads XPPAUT's .ode format (docs/guide/ode-files.md): finds the statements, writes out arrays, and has the rest parsed.</summary>
internal sealed class OdeReader
{
    private readonly Declarations declarations = new();
    private int statements;
    private long characters;

    public static Problem Read(Source source, string name)
    {
        if (source.Text.Length > Limits.FileBytes)
        {
            throw new ProblemException(
                $"the text is longer than {Limits.Text(Limits.FileBytes)} characters",
                source.File
            );
        }

        OdeReader reader = new();
        reader.ReadStatements(source);
        return ProblemAssembler.Assemble(reader.declarations, source, name);
    }

    private static bool IsPassedOver(string keyword) =>
        keyword is "b" or "bc" or ['b', 'd' or 'n' or 'o', ..] or "se" or "set" or "end"
        || Vocabulary.Abbreviates(keyword, "only", 2)
        || Vocabulary.Abbreviates(keyword, "options", 1);

    // Before arrays are written out, as int[.5]{...} looks like one.
    private static void RefuseIntegrals(Line line)
    {
        string text = line.Text;
        int first = text.Contains('{') ? text.IndexOf("int", StringComparison.OrdinalIgnoreCase) : -1;
        for (int at = first; at >= 0; at = text.IndexOf("int", at + 1, StringComparison.OrdinalIgnoreCase))
        {
            if (at > 0 && !Scanner.IsNamePart(text[at - 1]) && text.AsSpan(at + 3).TrimStart() is ['{' or '[', ..])
            {
                throw line.At(at).Refusal("int", "integral equations are not supported");
            }
        }
    }

    private void ReadStatements(Source source)
    {
        LineSplitter lines = new(source, declarations.Warnings);
        List<Line> block = [];
        IndexRange? blockRange = null;
        while (lines.Read() is { } line)
        {
            Scanner scanner = new(line);
            string keyword = StatementParser.Keyword(scanner) ?? "";
            if (keyword is "done" || (keyword is "d" or "do" or "don" && scanner.AtEnd))
            {
                break;
            }

            if (IsPassedOver(keyword) || (keyword == "" && scanner.AtEnd))
            {
                continue;
            }

            if (Vocabulary.WhyStatementRefused(keyword) is { } reason)
            {
                throw line.At(0).Refusal(keyword, reason);
            }

            RefuseIntegrals(line);
            if (line.Text[0] == '%')
            {
                Expand(block, blockRange);
                block.Clear();
                blockRange = ArrayExpander.FindRange(line);
            }
            else if (blockRange is null)
            {
                Expand([line], line.Text[0] == '@' ? null : ArrayExpander.FindRange(line));
            }
            else
            {
                block.Add(line);
            }
        }

        Expand(block, blockRange);
    }

    private void Expand(List<Line> lines, IndexRange? range)
    {
        for (long j = range?.First ?? 0; lines.Count > 0 && j <= (range?.Last ?? 0); j++)
        {
            foreach (Line line in lines)
            {
                if (++statements > Limits.Statements || (characters += line.Text.Length) > Limits.ExpandedCharacters)
                {
                    throw line.At(0)
                        .Error(
                            $"with arrays written out there are more than {Limits.Text(Limits.Statements)} statements or {Limits.Text(Limits.ExpandedCharacters)} characters"
                        );
                }

                new StatementParser(
                    line.Text[0] == '@' ? line : ArrayExpander.Substitute(line, range, (int)j),
                    declarations
                ).Parse();
            }
        }
    }
}
