using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>
/// The stability factors as functions of the end time, from one certified solution. The factors are estimates.
/// </summary>
public sealed class StabilityStudy : Study
{
    private const int DefaultPoints = 200;
    private const int MaxPoints = 10_000;

    /// <summary>The dual needs the trajectory to a few digits only.</summary>
    private const int TrajectoryDigits = 6;

    internal StabilityStudy(StudyContext context, Certificate certificate, IReadOnlyList<StabilityPoint> points)
        : base(context, certificate.Reached, certificate.Reached == context.To ? null : certificate.Reason)
    {
        (Certificate, Points) = (certificate, points);
        double span = Elapsed(Reached);
        Growth = Fit(span / 4, span);

        // Growth like T^k gains only 0.3 k decades over the second half of any span.
        IsExponential = Growth is not null && Fit(span / 2, span) is { } late && late.Slope * span / 2 > 1.5;

        LineFit? Fit(double first, double last) =>
            LineFit.Through(
                points
                    .Select(point => (X: Elapsed(point.Time), Y: point.Largest.Roundoff.Log10()))
                    .Where(point => point.X >= first && point.X <= last)
            );
    }

    /// <summary>The proved solution along which the duals were solved.</summary>
    public Certificate Certificate { get; }

    /// <summary>The factors at each end time, in order.</summary>
    public IReadOnlyList<StabilityPoint> Points { get; }

    /// <summary>
    /// log₁₀ S_C against the elapsed time, over the last three quarters of the span: its slope is the digits lost per
    /// unit of time.
    /// </summary>
    public LineFit? Growth { get; }

    /// <summary>Whether S_C gains so much over the second half of the span that an exponential describes it.</summary>
    public bool IsExponential { get; }

    /// <summary>The largest Euclidean norm of the Jacobian that was met along the solution.</summary>
    public double Lipschitz => Points.Count > 0 ? Points[^1].Lipschitz : double.NaN;

    /// <summary>The linearised flow along the solution.</summary>
    internal FlowRecord? Record { get; private init; }

    /// <summary>Solves the problem once, and carries the duals of all end times backward together.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the data are uncertain.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StabilityStudy Run(
        Problem problem,
        StudyOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken token = default
    ) => Run(new StudyContext(problem, options, progress, token));

    internal static StabilityStudy Run(StudyContext context)
    {
        context.RequireExactData();
        Rational every = context.Options.Every ?? RoundNumbers.Below(context.Span / DefaultPoints);
        StudyContext.Require(
            context.Span / every <= MaxPoints,
            $"A spacing of {every} gives more than {MaxPoints} end times: make it wider."
        );
        var options = new SolveOptions
        {
            Every = every,
            Digits = context.Options.Precision is null ? TrajectoryDigits : null,
            Precision = context.Options.Precision,
            Observe = _ => new FlowRecord(context.Problem.Variables.Count, time =>
                time == context.To || ((time - context.From) / every).IsInteger
            ),
        };
        Certificate certificate = context.Solve(options);
        var record = (FlowRecord?)certificate.Observer;
        return new StabilityStudy(
            context,
            certificate,
            record?.Sweep([.. certificate.Points.Select(point => point.Time)], context) ?? []
        )
        {
            Record = record,
        };
    }

    /// <summary>
    /// The first elapsed time at which the largest S_C reaches a power of ten; null if it never does.
    /// </summary>
    internal double? TimeToReach(double log10) =>
        Points.FirstOrDefault(point => point.Largest.Roundoff.Log10() >= log10) is { } found
            ? Elapsed(found.Time)
            : null;
}
