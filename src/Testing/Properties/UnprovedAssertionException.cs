namespace Certode.Testing;

/// <summary>An assertion of <see cref="Throughout"/> was refuted, or could not be decided.</summary>
public sealed class UnprovedAssertionException : Exception
{
    internal UnprovedAssertionException(string message)
        : base(message) { }
}
