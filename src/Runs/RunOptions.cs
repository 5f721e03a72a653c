using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Runs;

/// <summary>How to work on a saved run. None of this is kept in it.</summary>
internal sealed record RunOptions
{
    /// <summary>Also report each multiple of this length after the start.</summary>
    public Rational? Every { get; init; }

    /// <summary>Also report these times.</summary>
    public IReadOnlyList<Rational> Times { get; init; } = [];

    /// <summary>Where the key is kept that signs shards.</summary>
    public string? KeyFile { get; init; } = Checking.ShardKey.DefaultPath;

    public int? Threads { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The times of <see cref="Every"/> and <see cref="Times"/>, in the order in which they are passed.</summary>
    /// <exception cref="ArgumentException">One lies outside the run, or there are too many.</exception>
    public Rational[] NewTimes(Request request) =>
        Every is null && Times.Count == 0
            ? []
            : new Request(request.Problem, request.Options with { Every = Every, Times = Times }).Stops;
}
