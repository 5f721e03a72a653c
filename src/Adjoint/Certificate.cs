using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint;

/// <summary>
/// What has been proved: the exact solution exists from <see cref="From"/> to <see cref="Reached"/>, is unique, and
/// lies in the balls of <see cref="Points"/>. That holds also where <see cref="IsCertified"/> is false.
/// </summary>
public sealed partial class Certificate
{
    private readonly Request request;
    private readonly IReadOnlyList<March> marches;
    private Stop? stop;

    internal Certificate(Request request, IReadOnlyList<March> marches, Theorem theorem, Stop? stop)
    {
        this.request = request;
        this.marches = marches;
        Theorem = theorem.Covering(request.Options.ExactTimes);
        this.stop = stop ?? Caveats.Of(request, Theorem) ?? Caveats.EventNearTheEnd(request, Events!);
        Budget = new(Problem.Variables, [.. theorem.Budget]);
        Stability = new(
            Problem.Variables,
            [
                .. Problem.Variables.Select(
                    (_, c) => StabilityFactors.Largest(marches.Select(march => march.Stability[c]))
                ),
            ]
        );
        Statistics = marches.Count == 0 ? new() : StepTally.Summarise(marches);
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem => Theorem.Problem;

    /// <summary>The options, as they were given.</summary>
    public SolveOptions Options => request.Options;

    /// <summary>The time of the initial values.</summary>
    public Rational From => Theorem.From;

    /// <summary>The last time that was asked for.</summary>
    public Rational To => request.To;

    /// <summary>Whether all that was asked for has been proved.</summary>
    public bool IsCertified => stop is null && (Reached == To || EndsAtEvent);

    /// <summary>The time up to which the solution is proved.</summary>
    public Rational Reached => Final.Time;

    /// <summary>Why not all was proved, as a sentence; null if it was.</summary>
    public string? Reason => stop?.Reason;

    /// <summary>What to try, as a sentence; null if all was proved.</summary>
    public string? Advice => stop?.Advice;

    /// <summary>The reported times in the order in which they are passed. The last is <see cref="Reached"/>.</summary>
    public IReadOnlyList<CertifiedPoint> Points => Theorem.Points;

    /// <summary>The last of <see cref="Points"/>.</summary>
    public CertifiedPoint Final => Points[^1];

    /// <summary>
    /// Where the error bound has left <see cref="Final"/> with fewer than four digits: about the last point of the run
    /// at which every variable still had that many. Otherwise null, and also for uncertain inputs.
    /// </summary>
    public CertifiedPoint? LastUseful => field ??= FindLastUseful();

    /// <summary>Where each variable's error at <see cref="Reached"/> comes from.</summary>
    public NamedValues<ErrorBudget> Budget { get; }

    /// <summary>
    /// The stability factors of each variable at <see cref="Reached"/>; for a split box, the largest over its pieces.
    /// </summary>
    public NamedValues<StabilityFactors> Stability { get; internal init; }

    /// <summary>The steps, degrees and precision that were used.</summary>
    public SolveStatistics Statistics { get; internal init; }

    /// <summary>All that is claimed. The rest is figures and words.</summary>
    internal Theorem Theorem { get; }

    /// <summary>The proof that <see cref="Marches"/> start from every initial value.</summary>
    internal Coverage Coverage => field ??= March.Cover(marches);

    /// <summary>Whether some input is uncertain, so that <see cref="SolveOptions.Digits"/> did not apply.</summary>
    internal bool HasUncertainInputs => request.HasUncertainInputs;

    /// <summary>The kind of <see cref="Reason"/>.</summary>
    internal StopKind? StopKind => stop?.Kind;

    /// <summary>The runs behind this certificate: one for each piece of a box.</summary>
    internal IReadOnlyList<March> Marches => marches;

    /// <summary>
    /// The observer of the attempt behind this certificate, where <see cref="SolveOptions.Observe"/> made one.
    /// </summary>
    internal IStepObserver? Observer => HasUncertainInputs ? null : marches[0].Observer;

    /// <summary>A thinned trajectory for plots. For a split box it and its bounds are those of one piece.</summary>
    internal IReadOnlyList<HistoryPoint> History
    {
        get => field ??= marches[0].Trace.Finish(marches[0].Request);
        init;
    }

    /// <summary>
    /// Encloses the sum of weight × variable at <see cref="Reached"/>, with a dual of its own. That can be far tighter
    /// than the same sum of the balls.
    /// </summary>
    /// <param name="weights">One finite weight for each variable.</param>
    /// <exception cref="ArgumentException">The number of weights is wrong, or one is not finite.</exception>
    public Ball Bound(params IReadOnlyList<Ball> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        if (weights.Count != Problem.Variables.Count || weights.Any(weight => !weight.IsFinite))
        {
            throw new ArgumentException(
                $"A functional needs one finite weight for each of the {Problem.Variables.Count} variables."
            );
        }

        if (Sets is not null)
        {
            return Sets.Coverage.Enclose(Sets.FinalSets(), Reached, weights);
        }

        int bits = marches[0].Plan.BitsAt(marches[0].Position);
        return Functional.Enclose(Coverage, [.. marches.Select(march => march.Proved)], Reached, weights, bits);
    }

    /// <summary>The same for weights in doubles, each taken as the exact binary number that it is.</summary>
    /// <param name="weights">One finite weight for each variable, such as a MathNet vector.</param>
    /// <exception cref="ArgumentException">The number of weights is wrong, or one is not finite.</exception>
    public Ball Bound(IEnumerable<double> weights) => Bound([.. weights.Select(weight => Ball.FromDouble(weight))]);

    private CertifiedPoint? FindLastUseful()
    {
        if (
            marches is not [{ Useful: { Last: { } mark } useful }]
            || mark.Time == Reached
            || !useful.IsBetterThan(Final.State)
        )
        {
            return null;
        }

        var hull = new MarkHull(Coverage, mark.Time);
        hull.Add(mark);
        return hull.ToPoint();
    }
}
