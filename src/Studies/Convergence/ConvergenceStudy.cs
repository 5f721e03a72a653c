using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Studies;

/// <summary>
/// Methods of rising degree with one step and one precision: how long each agrees with the next, and how long it is
/// proved right.
/// </summary>
public sealed class ConvergenceStudy : Study
{
    private const int DefaultPrecision = 50;
    private const int MaxSteps = 100_000_000;
    private const int MaxChosenSteps = 20_000;

    internal ConvergenceStudy(
        StudyContext context,
        Rational reached,
        string? reason,
        int precision,
        Rational step,
        Rational tolerance,
        DegreeResult[] degrees
    )
        : base(context, reached, reason) =>
        (Precision, Step, Tolerance, Degrees) = (precision, step, tolerance, degrees);

    /// <summary>The decimal digits kept at every step.</summary>
    public int Precision { get; }

    /// <summary>The length of the steps.</summary>
    public Rational Step { get; }

    /// <summary>The maximum-norm distance that ends both an agreement and a horizon.</summary>
    public Rational Tolerance { get; }

    /// <summary>The result of each degree, ascending.</summary>
    public IReadOnlyList<DegreeResult> Degrees { get; }

    /// <summary>Runs all degrees side by side, each for as long as it can still tell something.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the data are uncertain.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ConvergenceStudy Run(
        Problem problem,
        StudyOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken token = default
    ) => Run(new StudyContext(problem, options, progress, token), dropsDigits: false);

    internal static ConvergenceStudy Run(StudyContext context, bool dropsDigits)
    {
        context.RequireExactData();
        int precision = context.Options.Precision ?? DefaultPrecision,
            stride = Math.Clamp(precision / 12, 1, 20);
        Method[] methods = context.Methods(Enumerable.Range(1, 5).Select(k => k * stride), Method.MaxDegree);
        StudyContext.Require(methods.Length > 1, "A convergence study needs at least two different degrees.");
        Rational tolerance = context.Options.Tolerance ?? Rational.Pow(10, -Math.Clamp(precision / 5, 1, 16));
        Rational step = context.Options.Step ?? ChooseStep(context, methods[^1], precision);
        StudyContext.Require(
            context.Span / step <= MaxSteps,
            $"A step of {step} would need more than {MaxSteps} steps: make it longer."
        );
        using var runs = new Lockstep(context, methods, precision, step, tolerance) { DropsDigits = dropsDigits };
        runs.Run();
        return new ConvergenceStudy(context, runs.Reached, runs.Reason, precision, step, tolerance, runs.Results());
    }

    /// <summary>About the shortest step that the highest degree needs to use all of the precision.</summary>
    private static Rational ChooseStep(StudyContext context, Method method, int precision)
    {
        const int PilotSteps = 1000;
        context.Report("Choosing a step", 0);
        using var pilot = new HorizonRun(context, precision, tolerance: null) { Degree = method.Degree };
        Rational shortest = context.Span / 20,
            before = pilot.Time;
        for (
            int count = 0;
            count < PilotSteps && pilot.TryAdvance(context.To) && pilot.Time != context.To;
            count++, before = pilot.Time
        )
        {
            // The step control starts cautiously.
            shortest = count < 5 ? shortest : Rational.Min(shortest, Rational.Abs(pilot.Time - before));
        }

        return RoundNumbers.Below(Rational.Max(shortest, context.Span / MaxChosenSteps));
    }
}
