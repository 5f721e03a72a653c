namespace Certode.Cli;

/// <summary>Bad input on the command line. The message is shown as it is, and the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
