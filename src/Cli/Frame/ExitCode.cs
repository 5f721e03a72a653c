namespace Certode.Cli;

/// <summary>The exit codes of every command.</summary>
internal static class ExitCode
{
    /// <summary>Certified as asked.</summary>
    public const int Success = 0;

    /// <summary>A failure outside the input, or a check that did not pass.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;

    /// <summary>Certified only in part; the result so far is still written.</summary>
    public const int Partial = 3;
}
