using System.CommandLine;
using System.CommandLine.Invocation;
using Certode.Equations;

namespace Certode.Cli;

/// <summary>Parses the arguments, runs the command, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] arguments, Shell shell)
    {
        try
        {
            int code = Dispatch(arguments, shell);
            shell.Output.Flush();
            return code;
        }
        catch (Exception failure) when (IsBadInput(failure))
        {
            shell.Complain(failure.Message + Excerpt(failure as ProblemException));
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            shell.Complain("interrupted before there was a result");
            return ExitCode.Partial;
        }
        catch (Exception failure) when (Environment.GetEnvironmentVariable("CERTODE_TRACE") != "1")
        {
            shell.Complain(
                failure.GetBaseException() switch
                {
                    OutOfMemoryException => "out of memory; ask for fewer digits, a shorter time or fewer output times",
                    IOException or UnauthorizedAccessException => failure.Message,
                    var fault =>
                        $"internal error ({fault.GetType().Name}): {fault.Message} Set CERTODE_TRACE=1 to see where.",
                }
            );
            return ExitCode.Failure;
        }
    }

    // The library refuses bad options with a plain ArgumentException. One that names a parameter is a fault of ours.
    private static bool IsBadInput(Exception failure) =>
        failure is UsageException or ProblemException
        || (failure is ArgumentException { ParamName: null } && failure.GetType() == typeof(ArgumentException));

    /// <summary>The faulty line, or the part of it near the fault, with a mark under the column.</summary>
    private static string Excerpt(ProblemException? failure)
    {
        const int Reach = 50;
        if (failure is not { LineText: { Length: > 0 } line, Column: > 0 })
        {
            return "";
        }

        int place = Math.Min(failure.Column - 1, line.Length);
        int start = Math.Max(0, place - Reach);
        return $"\n  {line[start..Math.Min(line.Length, place + Reach)].Replace('\t', ' ')}\n  {new string(' ', place - start)}^";
    }

    private static int Dispatch(string[] arguments, Shell shell)
    {
        shell.Arguments = arguments;
        var root = new RootCommand("Solves ordinary differential equations, with proved error bounds.")
        {
            SolveCommand.Create(shell),
            InvariantCommands.Orbit(shell),
            InvariantCommands.Equilibrium(shell),
            AuditCommand.Create(shell),
            StudyCommand.Create(shell),
            ReproduceCommand.Create(shell),
            ResumeCommand.Create(shell),
            VerifyCommand.Create(shell),
            SweepCommand.Create(shell),
        };

        // A file may be named @something, so there are no response files.
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is ParseErrorAction)
        {
            throw new UsageException(ParseFailure.Describe(parsed));
        }

        int code = parsed.Invoke(
            new InvocationConfiguration
            {
                Output = shell.Output,
                Error = shell.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
        return arguments.Length == 0 ? ExitCode.BadInput : code;
    }
}
