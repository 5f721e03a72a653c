using System.Runtime.ExceptionServices;
using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>A study's checked input, and its means of running.</summary>
internal sealed class StudyContext
{
    public const int MaxDigits = SolveOptions.MaxDigits;

    private readonly IProgress<StudyProgress>? progress;

    /// <exception cref="ArgumentException">An option is out of range. The message is fit for users.</exception>
    public StudyContext(
        Problem problem,
        StudyOptions? options,
        IProgress<StudyProgress>? progress,
        CancellationToken token
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        (Problem, Options, this.progress, Token) = (problem, options ?? new StudyOptions(), progress, token);
        From = Options.From ?? problem.StartTime;
        To = Options.To
            ?? (From + problem.RunLength)
            ?? throw new ArgumentException("The problem has no end time: give one.");
        Require(To != From, $"The end time is the start time, {From}: there is nothing to study.");
        Require(Span.ToDouble() is > 1e-200 and < 1e200, "The time span must be between 1e-200 and 1e200.");
        Require(Options.Every?.Sign is null or 1, "The spacing of the end times must be positive.");
        Require(Options.Step?.Sign is null or 1, "The step must be positive.");
        Require(Options.Tolerance?.Sign is null or 1, "The tolerance must be positive.");
        Require(Options.Effort is > 0 and <= 1e6, "The effort must be above 0 and at most 1000000.");
        Require(Options.Threads is null or > 0, "The number of threads must be at least 1.");
        Require(
            Options.Horizon is not Rational horizon || (horizon - From).Sign == Direction,
            "The horizon must lie on the same side of the start time as the end time."
        );
        Require(
            Options.Precision is null or (>= 2 and <= MaxDigits),
            $"The precision must be between 2 and {MaxDigits} digits."
        );
        Require(
            Options.Precisions?.All(digits => digits is >= 2 and <= MaxDigits) ?? true,
            $"Each precision must be between 2 and {MaxDigits} digits."
        );
        System = problem.ForRunFrom(From).IsSwitched
            ? throw new ArgumentException(
                $"The studies need smooth equations, but {problem.Name} has switches or resets. Solve, audit and sweep take them."
            )
            : problem.Compile();
    }

    public Problem Problem { get; }

    public StudyOptions Options { get; }

    public CompiledSystem System { get; }

    public CancellationToken Token { get; }

    public Rational From { get; }

    public Rational To { get; }

    public Rational Span => Rational.Abs(To - From);

    public int Direction => (To - From).Sign;

    public int Threads => Options.Threads ?? Environment.ProcessorCount;

    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }

    public StudyContext With(StudyOptions options) => new(Problem, options, progress, Token);

    public void RequireExactData() =>
        Require(
            !System.HasUncertainty,
            "A study follows one solution, so it needs exact data: set each value that has a +/- to one number."
        );

    /// <summary>The degrees asked for, or else the defaults, ascending.</summary>
    public Method[] Methods(IEnumerable<int> defaults, int maxDegree)
    {
        int[] degrees = [.. (Options.Degrees ?? defaults).Distinct().Order()];
        int minDegree = Method.MinDegree(Options.Family);
        Require(
            degrees.Length > 0 && degrees[0] >= minDegree && degrees[^1] <= maxDegree,
            $"Each degree must be between {minDegree} and {maxDegree}."
        );
        return [.. degrees.Select(degree => new Method(Options.Family, degree))];
    }

    public void Report(string stage, double fraction) => progress?.Report(new StudyProgress(stage, fraction));

    /// <summary>A certified solution over this study's span.</summary>
    public Certificate Solve(SolveOptions options)
    {
        Certificate certificate = Certifier.Solve(
            Problem,
            options with
            {
                From = From,
                To = To,
                Family = Options.Family,
                Threads = Options.Threads,
            },
            new Relay(this),
            Token
        );
        Token.ThrowIfCancellationRequested();
        return certificate;
    }

    /// <summary>Maps the items in parallel, the last first, since lists here end with the costliest.</summary>
    public TResult[] Map<TItem, TResult>(string? stage, IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        int next = items.Count,
            done = 0;
        try
        {
            Parallel.For(0, Math.Min(Threads, items.Count), _ =>
            {
                for (int index; (index = Interlocked.Decrement(ref next)) >= 0; )
                {
                    Announce(done);
                    results[index] = work(items[index]);
                    Announce(Interlocked.Increment(ref done));
                }
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        Token.ThrowIfCancellationRequested();
        return results;

        void Announce(int finished)
        {
            if (stage is not null)
            {
                Report(stage, (double)finished / items.Count);
            }
        }
    }

    private sealed class Relay(StudyContext context) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => context.Report(value.Stage, value.Fraction);
    }
}
