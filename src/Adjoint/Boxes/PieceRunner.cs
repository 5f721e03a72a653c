using System.Runtime.ExceptionServices;
using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Runs pieces across threads, and counts their work. A piece's result does not depend on the thread that ran it.</summary>
internal sealed class PieceRunner(Request whole, IProgress<SolveProgress>? listener, CancellationToken token)
    : IDisposable
{
    private const int TracePoints = 20_000;

    private readonly List<Stepper> steppers = [];

    /// <summary>The steps of all pieces so far.</summary>
    public long Steps { get; private set; }

    public Piece Run(MarchPlan plan, Ball[] box, string stage)
    {
        Piece piece = Piece.Run(whole, plan, box, TracePointsFor(1), StepperFor(0), new(listener, stage));
        Steps += piece.March.Ledger.Count;
        return piece;
    }

    public Piece[] Run(Request request, MarchPlan plan, IReadOnlyList<Ball[]> boxes, string stage)
    {
        var pieces = new Piece[boxes.Count];
        int taken = -1;
        ExceptionDispatchInfo? failure = null;
        void Work(Stepper stepper, ProgressMeter? progress)
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref taken)) < pieces.Length; )
                {
                    pieces[index] = Piece.Run(
                        request,
                        plan,
                        boxes[index],
                        TracePointsFor(pieces.Length),
                        stepper,
                        null
                    );
                    progress?.Report(pieces[index].March.State.Time, (index + 1.0) / pieces.Length);
                }
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }

        var others = new Thread[
            Math.Max(0, Math.Min(Math.Min(whole.Threads, 4 * Environment.ProcessorCount), pieces.Length) - 1)
        ];
        for (int index = 0; index < others.Length; index++)
        {
            Stepper stepper = StepperFor(index + 1);
            others[index] = new Thread(() => Work(stepper, null)) { IsBackground = true };
            others[index].Start();
        }

        Work(StepperFor(0), new(listener, stage));
        Array.ForEach(others, thread => thread.Join());
        failure?.Throw();
        Steps += pieces.Sum(piece => (long)piece.March.Ledger.Count);
        return pieces;
    }

    public void Dispose() => steppers.ForEach(stepper => stepper.Dispose());

    private int TracePointsFor(int pieces) => Math.Max(256, TracePoints / pieces / whole.System.Dimension);

    private Stepper StepperFor(int worker)
    {
        while (steppers.Count <= worker)
        {
            steppers.Add(new(whole.System, whole.Options.Family, 1, token));
        }

        return steppers[worker];
    }
}
