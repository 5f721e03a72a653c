using System.Diagnostics.CodeAnalysis;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Search;
using Certode.Equations;

namespace Certode.Dynamics;

/// <summary>What a search for a proof came to. That nothing was proved does not show that there is nothing.</summary>
/// <typeparam name="T">What was sought.</typeparam>
public sealed record Outcome<T>
    where T : class
{
    internal Outcome() { }

    /// <summary>What was proved; null if nothing was. It is there also where only digits are missing.</summary>
    public T? Proved { get; internal init; }

    /// <summary>Whether all that was asked for has been proved.</summary>
    [MemberNotNullWhen(true, nameof(Proved))]
    public bool IsCertified => Reason is null;

    /// <summary>Why not all was proved, as a sentence; null if it was.</summary>
    public string? Reason { get; internal init; }

    /// <summary>What to try, as a sentence; null if all was proved.</summary>
    public string? Advice { get; internal init; }

    internal Problem? Problem { get; init; }

    internal OrbitOptions? Options { get; init; }

    /// <summary>Traces an orbit, for pictures.</summary>
    internal Func<Track>? Sketch { get; init; }
}

internal static class Outcome
{
    public const string StillHolds = "The balls that are given still hold.";

    public static Outcome<T> Of<T>(Problem? problem, T proved, string? shortfall)
        where T : class =>
        new()
        {
            Problem = problem,
            Proved = proved,
            Reason = shortfall,
            Advice = shortfall is null ? null : StillHolds,
        };

    /// <summary>The outcome of a search, or its reason for giving up.</summary>
    public static Outcome<T> Try<T>(Problem? problem, Func<Outcome<T>> search)
        where T : class
    {
        try
        {
            return search();
        }
        catch (NoProofException failure)
        {
            return new()
            {
                Problem = problem,
                Reason = failure.Message,
                Advice = failure.Advice,
            };
        }
    }
}
