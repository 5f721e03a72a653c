using System.CommandLine;
using Certode.Adjoint;
using Certode.Equations;

namespace Certode.Cli;

/// <summary><c>--event</c> and <c>--until</c>.</summary>
internal sealed class EventOptions
{
    private readonly Option<string[]> events = OptionValues.DeclareList(
        "--event",
        "CONDITION",
        "Report each time at which a condition such as \"z > 27\" becomes true. Repeatable."
    );
    private readonly Option<string> until = OptionValues.Declare(
        "--until",
        "CONDITION",
        "As --event, and end the run just before the first one."
    );

    public void AddTo(Command command)
    {
        command.Options.Add(events);
        command.Options.Add(until);
    }

    public SolveOptions Apply(SolveOptions options, ParseResult parsed, Problem problem) =>
        options with
        {
            Events =
            [
                .. (parsed.GetResult(events)?.Tokens ?? []).Select(token => Checked(events, token.Value, problem)),
            ],
            Until = parsed.Text(until) is { } text ? Checked(until, text, problem) : null,
        };

    private static string Checked(Option option, string text, Problem problem)
    {
        try
        {
            problem.ReadCondition(text);
            return text;
        }
        catch (ProblemException failure)
        {
            throw new UsageException($"{option.Name} '{text}': {failure.Cause}");
        }
    }
}
