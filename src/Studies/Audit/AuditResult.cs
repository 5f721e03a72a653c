using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>What has been proved about another solver's output.</summary>
public sealed class AuditResult
{
    internal AuditResult(Certificate reference, AuditOptions options, AuditRows rows, AuditedPoint[] points)
    {
        Reference = reference;
        Options = options;
        Variables = rows.Names;
        Tolerances = rows.Tolerances;
        RowCount = rows.Rows.Length;
        RowsLeftOut = rows.LeftOut;
        Warnings = rows.Warnings;
        Points = points;
        int first = Array.FindIndex(points, point => point.IsWithinTolerance != true);
        FirstUnreliable = first < 0 ? null : points[first];

        // Rows may share a time, and all of them count.
        int reliable = first < 0 ? points.Length : Array.FindIndex(points, point => point.Time == points[first].Time);
        ReliableUntil = reliable == 0 ? null : points[reliable - 1].Time;
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem => Reference.Problem;

    /// <summary>The certified run against which the rows were measured.</summary>
    public Certificate Reference { get; }

    /// <summary>The absolute tolerance of each variable that has none of its own.</summary>
    public Rational Tolerance => Options.Tolerance;

    /// <summary>The options, as they were given.</summary>
    public AuditOptions Options { get; }

    /// <summary>The variables that the rows leave out. Nothing here says anything about them.</summary>
    public IReadOnlyList<string> VariablesLeftOut => [.. Problem.Variables.Except(Variables)];

    /// <summary>How many rows were not audited because they lie outside the times that were asked for.</summary>
    public int RowsLeftOut { get; }

    /// <summary>The variables that were audited, in the order of their equations.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The rows whose errors are enclosed, in the order in which the run passes their times.</summary>
    public IReadOnlyList<AuditedPoint> Points { get; }

    /// <summary>
    /// The rows that were to be audited. <see cref="Points"/> has fewer where the exact solution could not be followed
    /// to the end.
    /// </summary>
    public int RowCount { get; }

    /// <summary>Whether the error of every row is enclosed. That says nothing about how large it is.</summary>
    public bool IsCertified => Points.Count == RowCount;

    /// <summary>Whether every row is proved to be within the tolerance.</summary>
    public bool IsReliable => IsCertified && FirstUnreliable is null;

    /// <summary>
    /// The last row's time up to which all rows are proved to be within the tolerance; null if the first is not.
    /// </summary>
    public Rational? ReliableUntil { get; }

    /// <summary>
    /// The first of <see cref="Points"/> that is not proved to be within the tolerance, if there is one.
    /// </summary>
    public AuditedPoint? FirstUnreliable { get; }

    /// <summary>
    /// Which stretches of the run caused the largest error that is still small; null where that cannot be said.
    /// </summary>
    public ErrorCauses? Causes { get; internal set; }

    /// <summary>Why not every row was audited, as a sentence; null if all were.</summary>
    public string? Reason => Shortfall?.Reason;

    /// <summary>What to try, as a sentence; null if all rows were audited.</summary>
    public string? Advice => Shortfall?.Advice;

    /// <summary>The tolerance of each of <see cref="Variables"/>.</summary>
    internal IReadOnlyList<Tolerance> Tolerances { get; }

    /// <summary>Whether one absolute tolerance holds for all variables.</summary>
    internal bool HasOneTolerance =>
        Tolerances.All(each => each.Relative.IsZero && each.Absolute == Tolerances[0].Absolute);

    /// <summary>What the reader of the rows skipped or doubts.</summary>
    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>The row with the largest error, if there are rows.</summary>
    internal AuditedPoint? Worst => field ??= Points.MaxBy(point => point.Largest);

    // A reference that came far enough leaves rows out only when the reading of it is cancelled.
    private (string? Reason, string? Advice)? Shortfall =>
        IsCertified ? null
        : Reference.Reached == Reference.To ? (Stop.Cancelled.Reason, Stop.Cancelled.Advice)
        : (Reference.Reason, Reference.Advice);
}
