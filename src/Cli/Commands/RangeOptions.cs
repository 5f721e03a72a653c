using System.CommandLine;
using Certode.Adjoint;

namespace Certode.Cli;

/// <summary><c>--range</c> and <c>--assert</c>.</summary>
internal sealed class RangeOptions
{
    private readonly Option<bool> range = new("--range")
    {
        Description = "Also enclose the least and the greatest value of each quantity, over all times and inputs.",
    };

    private readonly Option<string[]> assertions = OptionValues.DeclareList(
        "--assert",
        "CONDITION",
        "Prove that a condition such as \"x < 4.5\" holds at all times and for all inputs, or refute it. Repeatable."
    );

    public void AddTo(Command command)
    {
        command.Options.Add(range);
        command.Options.Add(assertions);
    }

    public SolveOptions Read(ParseResult parsed, SolveOptions options) =>
        options with
        {
            Range = parsed.GetValue(range),
            Assertions = [.. parsed.GetResult(assertions)?.Tokens.Select(token => token.Value) ?? []],
        };
}
