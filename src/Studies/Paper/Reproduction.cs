using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>
/// The experiments of Kehlet and Logg, "Quantifying the computability of the Lorenz system" (2013), as far as they have
/// been run.
/// </summary>
internal sealed record Reproduction
{
    private const int PaperDigits = 420;

    /// <summary>The paper asked GMP for 420 digits, and gives the precision that it got as 2.26e-424.</summary>
    private const int ActualDigits = 424;

    public Reproduction(bool isFull) => IsFull = isFull;

    /// <summary>Whether it runs at the paper's own scale.</summary>
    public bool IsFull { get; }

    /// <summary>Whether every part has been run.</summary>
    public bool IsComplete => Convergence is not null;

    /// <summary>The factors up to T = 1000, for Figures 1 and 3 and Table 1.</summary>
    public StabilityStudy? Stability { get; init; }

    /// <summary>cG(1) in doubles, for the left of Figure 4.</summary>
    public StepSizeStudy? FirstDegree { get; init; }

    /// <summary>The same at an early time, which reaches round-off with fewer steps.</summary>
    public StepSizeStudy? FirstDegreeEarly { get; init; }

    /// <summary>cG(2) to cG(5) in doubles at T = 40, for the right of Figure 4 and Tables 2 and 3.</summary>
    public StepSizeStudy? StepSize { get; init; }

    /// <summary>The model and the certified horizons, for Section 5.</summary>
    public ComputabilityStudy? Computability { get; init; }

    /// <summary>The rising degrees of Figure 2.</summary>
    public ConvergenceStudy? Convergence { get; init; }

    /// <summary>The paper's values beside ours, for the parts that have been run.</summary>
    public IReadOnlyList<Claim> Claims { get; init; } = [];

    /// <summary>Where this run departs from the paper's set-up, as sentences.</summary>
    public IReadOnlyList<string> Departures =>
        IsFull
            ?
            [
                "In Figure 2, cG(10), cG(20), cG(30), cG(99) and cG(100) are run until they part. The other degrees are run to t = 40, and the linearised flow carries their differences on.",
                DroppedDigits,
                EarlyRoundoff,
            ]
            :
            [
                "In Figure 2, only cG(10) and cG(20) are run until they part from the next degree. Degrees 10, 20, 40, 60, 99 and 100 are run to t = 20, and the linearised flow carries their differences on, so nothing is proved of cG(99) or cG(100).",
                DroppedDigits,
                EarlyRoundoff,
                "The runs in doubles stop at longer steps, so the round-off slopes are less certain.",
                "Horizons are certified for up to 64 digits; that for 420 is extrapolated.",
            ];

    /// <summary>The pairs of Figure 2 that share the stability study's flow.</summary>
    public IReadOnlyList<CarriedAgreement> Carried { get; init; } = [];

    private static string EarlyRoundoff =>
        "The round-off slope of cG(1) is measured at T = 1, since at T = 30 it shows only after about a billion steps.";

    private static string DroppedDigits =>
        "The runs of Figure 2 start with the 424 digits that the paper had in effect, and drop those that lie more than 12 decimals below their error as it grows.";

    /// <summary>Runs the parts in turn, and yields all that is known after each. The last item is complete.</summary>
    /// <param name="full">The paper's own scale, or else a reduced run of a few minutes.</param>
    /// <param name="threads">By default all cores.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="token">Cancels the part being run, with an <see cref="OperationCanceledException"/>.</param>
    public static IEnumerable<Reproduction> Run(
        bool full = false,
        int? threads = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken token = default
    )
    {
        var basic = new StudyOptions { To = 1000, Threads = threads };
        var context = new StudyContext(Problem.Example("lorenz"), basic, progress, token);
        var result = new Reproduction(full);

        StabilityStudy stability = StabilityStudy.Run(context.With(basic with { Every = new Rational(1, 2) }));
        yield return result = result with { Stability = stability, Claims = [.. StabilityClaims.Of(stability)] };

        StepSizeStudy higher = InDoubles(basic with { To = 40, Effort = full ? 4 : 1 });
        StepSizeStudy first = InDoubles(basic with { To = 30, Degrees = [1], Effort = full ? 2 : 1 });
        StepSizeStudy early = InDoubles(basic with { To = 1, Degrees = [1], Effort = full ? 16 : 5 });
        yield return result = result with
        {
            FirstDegree = first,
            FirstDegreeEarly = early,
            StepSize = higher,
            Claims =
            [
                .. result.Claims,
                .. StepSizeClaims.Of(first, early, higher),
                .. DoubleClaims.Of(context, stability),
            ],
        };

        int[] precisions = [6, 8, 12, 16, 24, 32, 40, 48, 56, 64, .. full ? [PaperDigits] : Array.Empty<int>()];
        ComputabilityStudy model = ComputabilityStudy.Run(
            context.With(basic with { To = 1200, Precisions = precisions }),
            stability,
            higher
        );
        yield return result = result with
        {
            Computability = model,
            Claims = [.. result.Claims, .. HorizonClaims.Of(model)],
        };

        ConvergenceStudy start = full
            ? Converge(40, 10, 20, 30, 40, 50, 60, 70, 80, 90, 99)
            : Converge(20, 10, 20, 40, 60, 99, 100);
        CarriedAgreement[] carried = CarriedAgreement.Of(start, stability);
        yield return result = result with
        {
            Carried = carried,
            Claims = [.. result.Claims, ConvergenceClaims.Rising(carried)],
        };

        ConvergenceStudy convergence = full ? Converge(1100, 10, 20, 30, 99, 100) : Converge(250, 10, 20, 25);
        yield return result with
        {
            Convergence = convergence,
            Claims = [.. result.Claims, .. ConvergenceClaims.Of(convergence, carried)],
        };

        ConvergenceStudy Converge(int to, params int[] degrees) =>
            ConvergenceStudy.Run(
                context.With(
                    basic with
                    {
                        To = to,
                        Degrees = degrees,
                        Precision = ActualDigits,
                        Step = new Rational(37, 10_000),
                        Tolerance = Rational.Pow(10, -16),
                    }
                ),
                dropsDigits: true
            );

        StepSizeStudy InDoubles(StudyOptions options)
        {
            StudyContext part = context.With(options);
            return StepSizeStudy.Run(part, StepSizeStudy.Check(part), stability, options.To);
        }
    }
}
