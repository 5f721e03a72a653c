namespace Certode.Equations.Proof.Reader;

/// <summary>
/// Reads XPPAUT's .ode format (docs/guide/ode-files.md): finds the statements, writes out arrays, and has the rest
/// parsed.
/// </summary>
internal sealed class OdeReader
{
    private readonly Declarations declarations = new();
    private readonly List<Line> prose = [];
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
        LineSplitter lines = new(source, reader.declarations.Warnings, reader.declarations.Differences);
        Line? first = lines.Read();
        if (first is not null && CountedFormat.Count(first) is > 0 and var count)
        {
            new CountedFormat(reader.declarations).Read(lines, count, first.At(0));
        }
        else
        {
            reader.ReadStatements(first, lines);
        }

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

    private void ReadStatements(Line? first, LineSplitter lines)
    {
        List<Line> block = [];
        IndexRange? blockRange = null;
        for (Line? line = first; line is not null; line = lines.Read())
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

            if (Prose.MayBe(line.Text, keyword))
            {
                if (EndsFile(line))
                {
                    break;
                }

                prose.Add(line);
                continue;
            }

            RefuseIntegrals(line);
            WarnOfExtraDots(line);
            if (line.Text[0] == '%')
            {
                Expand(block, blockRange);
                block.Clear();
                blockRange = ArrayExpander.FindRange(line);
            }
            else if (blockRange is null)
            {
                IndexRange? range = line.Text[0] == '@' ? null : ArrayExpander.FindRange(line);
                Expand(
                    [line],
                    range,
                    isArrayStart: range is not null && line.Text.Contains("](0)", StringComparison.Ordinal)
                );
            }
            else
            {
                block.Add(line);
            }
        }

        Expand(block, blockRange);
        prose.ForEach(line => Prose.PassOver(line, declarations));
    }

    private void WarnOfExtraDots(Line line)
    {
        int dots = line.Text.IndexOf("...", StringComparison.Ordinal);
        if (dots > 0 && line.Text.LastIndexOf('[', dots) > line.Text.LastIndexOf(']', dots))
        {
            line.At(dots).Warn(declarations.Warnings, "'...' is read as '..', as in XPPAUT");
        }
    }

    // XPPAUT takes any word that starts with d for 'done'. Before the first equation it can only be a title.
    private bool EndsFile(Line line)
    {
        if (
            line.Text[0] is not ('d' or 'D')
            || declarations[Role.Variable].Count == 0
            || Prose.LooksLikeFormula(line, declarations)
        )
        {
            return false;
        }

        line.At(0)
            .Warn(
                declarations.Warnings,
                "the file ends here: as in XPPAUT, a word that starts with 'd' stands for 'done'"
            );
        return true;
    }

    private void Expand(List<Line> lines, IndexRange? range, bool isArrayStart = false)
    {
        (long first, long last) = (range?.First ?? 0, range?.Last ?? 0);
        int step = last < first ? -1 : 1;
        for (long j = first; lines.Count > 0 && j != last + step; j += step)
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
                    declarations,
                    isArrayStart
                ).Parse();
            }
        }
    }
}
