namespace Certode.Testing;

/// <summary>What a solver returns: the state at the end, and what it takes its error to be.</summary>
public sealed class EstimatedSolution
{
    /// <summary>A state with one estimate, of the largest error of any variable.</summary>
    public EstimatedSolution(IEnumerable<double> state, double estimate)
    {
        ArgumentNullException.ThrowIfNull(state);
        State = [.. state];
        Estimates = [.. State.Select(_ => estimate)];
    }

    /// <summary>A state with an estimate of each variable's error.</summary>
    /// <exception cref="ArgumentException">The two counts differ.</exception>
    public EstimatedSolution(IEnumerable<double> state, IEnumerable<double> estimates)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(estimates);
        State = [.. state];
        Estimates = [.. estimates];
        if (Estimates.Count != State.Count)
        {
            throw new ArgumentException(
                $"There are {State.Count} values but {Estimates.Count} estimates.",
                nameof(estimates)
            );
        }
    }

    /// <summary>The variables at the end time.</summary>
    public IReadOnlyList<double> State { get; }

    /// <summary>The estimate for each variable. Its sign is ignored.</summary>
    public IReadOnlyList<double> Estimates { get; }
}
