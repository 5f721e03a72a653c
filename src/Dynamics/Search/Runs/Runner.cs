using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Sensitivities;
using Certode.Adjoint.Search.Sets;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Search;

/// <summary>Runs problems at a given precision, in one attempt and without cutting their boxes.</summary>
internal sealed class Runner(int threads, IProgress<SolveProgress>? listener, CancellationToken token) : IRunner
{
    private const int MaxRefinements = 16;
    private const int PartsOfACoarseStep = 4;
    private const int MaxCuts = 20_000;

    // A box is wide if a radius exceeds 2^-this of its largest value.
    private const int NarrowBits = 26;
    private const int PartsOfAWideStep = 16;

    // No box that passes the Newton test is wide enough to need more.
    private const int SetDegree = 2;

    /// <summary>Why the last run that fell short did so.</summary>
    public Stop? LastStop { get; private set; }

    public CancellationToken Token => token;

    /// <exception cref="ArgumentException">The number of threads is out of range.</exception>
    public static Runner Create(int? threads, IProgress<SolveProgress>? listener, CancellationToken token) =>
        threads is null or (>= 1 and <= SolveOptions.MaxThreads)
            ? new(threads ?? Environment.ProcessorCount, listener, token)
            : throw new ArgumentException($"The threads must be from 1 to {SolveOptions.MaxThreads}, not {threads}.");

    public IReadOnlyList<Theorem?> Solve(IReadOnlyList<Problem> problems, int bits) =>
        SideBySide.Run(problems.Count, threads, (index, share) =>
            Solve(
                RequestFor(problems[index], new() { Threads = share }, bits),
                bits,
                problems.Count == 1 ? listener : null
            )
        );

    public IReadOnlyList<Stretch> Cover(
        Problem problem,
        Rational start,
        Rational end,
        Predicate<Stretch> isFine,
        int bits
    )
    {
        List<Rational> cuts = [start];
        List<Stretch> stretches = [];
        for (int round = 0; round < MaxRefinements && cuts.Count < MaxCuts; round++)
        {
            stretches.Clear();
            March march = Run(problem, new() { To = end, Times = cuts }, bits, int.MaxValue, (run, step) =>
            {
                if (step.End > start)
                {
                    stretches.Add(run.Proved.LastStretch());
                }
            });
            List<Stretch> coarse = stretches.FindAll(stretch => !isFine(stretch));
            if (coarse.Count == 0 || !march.IsComplete)
            {
                break;
            }

            cuts.AddRange(
                from stretch in coarse
                from part in Enumerable.Range(0, PartsOfACoarseStep + 1)
                select stretch.Start + ((stretch.End - stretch.Start) * part / PartsOfACoarseStep)
            );
        }

        return stretches;
    }

    public ProvedPath RunUntil(Problem problem, Condition condition, Rational limit, int bits) =>
        Run(
            problem,
            new()
            {
                To = limit,
                Until = condition.Text,
                ReadUntil = condition,
            },
            bits,
            int.MaxValue,
            (_, _) => { }
        ).Proved;

    /// <summary>Takes at most so many steps, and shows each one.</summary>
    public March Run(
        Problem problem,
        SolveOptions options,
        int bits,
        int maxSteps,
        Action<March, ProvedStep> watch,
        double? longestStep = null
    )
    {
        Request request = RequestFor(problem, options, bits);
        MarchPlan plan = longestStep is { } share
            ? MarchPlan.Uniform(request, bits) with
            {
                LongestStep = new([0], [share]),
            }
            : PlanFor(request, bits);
        var march = new March(request, plan);
        march.Observer = new Watcher(step => watch(march, step));
        using var controller = new StepController(request.System, request.Options.Family, 1, token);
        Stop? stop = null;
        while (stop is null && !march.IsComplete && !march.HasEnded && march.Ledger.Count < maxSteps)
        {
            stop = march.Step(controller);
        }

        token.ThrowIfCancellationRequested();
        LastStop = stop ?? LastStop;
        return march;
    }

    // The plan sets the bits. The option only tells the march that there will be no second attempt.
    private static Request RequestFor(Problem problem, SolveOptions options, int bits) =>
        new(problem, options with { Precision = Math.Clamp(MarchPlan.DigitsIn(bits), 1, SolveOptions.MaxDigits) });

    private static bool IsWide(Request request, int bits)
    {
        Ball[] box = request.System.InitialValues(bits);
        Magnitude narrow = box.Max(ball => ball.UpperMagnitude).ScaleByPowerOfTwo(-NarrowBits);
        return request.HasUncertainInputs && Array.Exists(box, ball => ball.Radius > narrow);
    }

    private Theorem? Solve(Request request, int bits, IProgress<SolveProgress>? progress)
    {
        // Polynomial sets stay tight on far wider boxes than the linear method does.
        if (IsWide(request, bits) && !request.HasGuards && new SetCosts(request) is { IsAffordable: true } costs)
        {
            CellPlan whole = CellPlan.Whole(request.System.Inputs.Length, SetDegree);
            return new SetSearch(request, costs, null, token).Repeat([whole], request.To)?.Theorem;
        }

        using var controller = new StepController(request.System, request.Options.Family, request.Threads, token);
        Attempt attempt = Attempt.Run(request, PlanFor(request, bits), controller, progress);
        token.ThrowIfCancellationRequested();
        LastStop = attempt.Stop ?? LastStop;
        return attempt.ToCertificate().Theorem;
    }

    // The error of linearising falls fast with the length of the steps, so a wide box takes far shorter ones than its centre.
    private MarchPlan PlanFor(Request request, int bits)
    {
        MarchPlan plan = MarchPlan.Uniform(request, bits);
        if (!IsWide(request, bits))
        {
            return plan;
        }

        var centre = new March(request, plan, request.System.InitialCentres(bits), tracePoints: 2);
        using var controller = new StepController(request.System, request.Options.Family, 1, token);
        centre.Run(controller, null);
        return centre.Ledger.Count == 0 ? plan : plan with { LongestStep = centre.Growth.Mesh(PartsOfAWideStep) };
    }

    private sealed class Watcher(Action<ProvedStep> watch) : IStepObserver
    {
        public void Add(ProvedStep step) => watch(step);
    }
}
