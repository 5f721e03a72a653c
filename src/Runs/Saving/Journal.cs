using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Saving;

/// <summary>
/// Keeps each march of a solve in a file of the run's folder. Whoever uses it holds the folder's lock.
/// </summary>
internal sealed class Journal(RunFolder run, CancellationToken token) : IMarchJournal
{
    // Weak, so that a discarded march and its ledger can be freed.
    private readonly ConditionalWeakTable<March, string> names = [];

    /// <summary>The file that an extension goes on with, although its plan has been stretched to the new end.</summary>
    public string? Extended { get; init; }

    public static string AttemptFile(int attempt) =>
        string.Create(CultureInfo.InvariantCulture, $"attempt-{attempt}{StepFile.Extension}");

    public Ball[]? StartOf(MarchPlan plan)
    {
        string name = Extended ?? AttemptFile(plan.Attempt);
        using var file = new StepFile(run.PathOf(name), run.Request);
        return file.ReadHead() is { } head && Fits(run.Own(head, name), plan) ? Starts.Cover(run, [head])[0] : null;
    }

    public IMarchLog? Open(March march, ProgressMeter? progress)
    {
        // A plan that was made after cancellation may rest on an unfinished pilot.
        if (token.IsCancellationRequested)
        {
            return null;
        }

        string head = new MarchHead(run.RunText, run.ProblemText, march.Request.To, march.Plan, march.Initial).ToJson();
        string name = Extended
            ?? (
                march.Request.HasUncertainInputs
                    ? $"piece-{Documents.Hash(head)[..32]}{StepFile.Extension}"
                    : AttemptFile(march.Plan.Attempt)
            );
        names.Add(march, name);
        long kept = Replay(march, name, progress);
        var log = new Log(run.PathOf(name), kept);
        if (kept == 0)
        {
            log.Begin(head);
        }

        return log;
    }

    /// <summary>Where the steps of a march are kept.</summary>
    public RunClaim.Part PartOf(March march) =>
        names.TryGetValue(march, out string? name)
            ? new(name, march.Moves)
            : throw new InvalidOperationException("A march of the result was not kept.");

    private bool Fits(MarchHead head, MarchPlan plan) => Extended is not null || PlanJson.AreEqual(head.Plan, plan);

    // Returns the bytes of the file that the march has accepted.
    private long Replay(March march, string name, ProgressMeter? progress)
    {
        using var file = new StepFile(run.PathOf(name), march.Request);
        if (
            file.ReadHead() is not { } head
            || !Fits(run.Own(head, name), march.Plan)
            || !head.Start.Select(ball => ball.Midpoint).SequenceEqual(march.Initial.Select(ball => ball.Midpoint))
        )
        {
            return 0;
        }

        long kept = file.Position;
        while (!token.IsCancellationRequested && file.Replay(march) == Replayed.Taken)
        {
            kept = file.Position;
            progress?.Report(march.State.Time, march.Position);
        }

        return kept;
    }

    // The file is not touched before there is something to add, so steps beyond this march's end survive.
    private sealed class Log(string path, long kept) : IMarchLog
    {
        private RecordWriter? writer;

        private RecordWriter Writer => writer ??= new(path, kept);

        // At once, since the plan may have cost a pilot run and the first step may be slow.
        public void Begin(string head)
        {
            Writer.Add(output => output.Write(Encoding.UTF8.GetBytes(head)));
            Writer.Flush(toDisk: false);
        }

        public void AddCrossing(CrossingMove move) => Writer.Add(output => output.WriteCrossing(move));

        public void Add(ProvedStep step, MarchState next, StepSetting? setting) =>
            Writer.Add(output =>
            {
                if (setting is not null)
                {
                    output.WriteSetting(setting, step);
                }

                output.WriteStep(step, next.Hints);
            });

        public void Dispose() => writer?.Dispose();
    }
}
