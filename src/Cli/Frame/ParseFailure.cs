using System.CommandLine;
using System.CommandLine.Parsing;

namespace Certode.Cli;

/// <summary>Words a command line that did not parse: the first cause, not everything that follows from it.</summary>
internal static class ParseFailure
{
    public static string Describe(ParseResult parsed)
    {
        CommandResult command = parsed.CommandResult;
        return $"{Cause(parsed, command.Command)}\nSee '{PathOf(command)} --help'.";
    }

    private static string Cause(ParseResult parsed, Command command)
    {
        if (command.Subcommands.Count > 0)
        {
            string names = string.Join(", ", command.Subcommands.Select(subcommand => subcommand.Name));
            return parsed.UnmatchedTokens is [var word, ..]
                ? $"unknown command '{word}'; the commands are {names}"
                : $"a command is missing: {names}";
        }

        if (
            parsed.Tokens.FirstOrDefault(token =>
                token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal)
            ) is
            { } unknown
        )
        {
            string name = unknown.Value.Split('=')[0];
            Option? near = command.Options.FirstOrDefault(option => option.Name == name)
                ?? command.Options.FirstOrDefault(option =>
                    name.Length > 3 && option.Name.StartsWith(name[..4], StringComparison.OrdinalIgnoreCase)
                );
            string previous = parsed.Tokens.TakeWhile(token => !ReferenceEquals(token, unknown)).Last().Value;
            return near?.Name == name
                ? $"{previous} has no value before {name}"
                : $"unknown option '{name}'{(near is null ? "" : $"; did you mean {near.Name}?")}";
        }

        return parsed.UnmatchedTokens is [var extra, ..]
            ? $"unexpected argument '{extra}'"
            : parsed.Errors[0].SymbolResult switch
            {
                ArgumentResult { Parent: CommandResult, Tokens.Count: 0 } missing =>
                    $"{missing.Argument.Name} is missing. {missing.Argument.Description}",
                _ => parsed.Errors[0].Message,
            };
    }

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "certode";
}
