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

    /// <summary>As <see cref="Every"/>, for a length that may be a formula.</summary>
    public string? EveryFormula { get; init; }

    /// <summary>As <see cref="Times"/>, for times that may be formulas.</summary>
    public IReadOnlyList<string> TimeFormulas { get; init; } = [];

    /// <summary>Where the key is kept that signs shards.</summary>
    public string? KeyFile { get; init; } = Checking.ShardKey.DefaultPath;

    public int? Threads { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>A request for the new times in place of the run's own; null if there are none.</summary>
    /// <exception cref="ArgumentException">One lies outside the run, or there are too many.</exception>
    public Request? NewTimes(Request request)
    {
        if (Every is null && EveryFormula is null && Times.Count + TimeFormulas.Count == 0)
        {
            return null;
        }

        SolveOptions plain = request.Options with { Every = Every, Times = Times };
        return new(request.Problem, plain.WithTimes(request.Problem, every: EveryFormula, at: TimeFormulas));
    }
}
