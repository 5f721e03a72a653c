using System.Runtime.ExceptionServices;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>
/// Runs pieces across threads, and counts their work. A piece's result does not depend on the thread that ran it.
/// </summary>
internal sealed class PieceRunner(Request whole, IProgress<SolveProgress>? listener, CancellationToken token)
    : IDisposable
{
    private const int TracePoints = 20_000;

    private readonly List<StepController> controllers = [];

    /// <summary>The steps of all pieces so far.</summary>
    public long Steps { get; private set; }

    public Piece Run(MarchPlan plan, Ball[] box, string stage)
    {
        Piece piece = Piece.Run(whole, plan, box, TracePointsFor(1), ControllerFor(0), new(listener, stage));
        Steps += piece.March.Ledger.Count;
        return piece;
    }

    public Piece[] Run(Request request, MarchPlan plan, IReadOnlyList<Ball[]> boxes, string stage)
    {
        var pieces = new Piece[boxes.Count];
        int taken = -1;
        ExceptionDispatchInfo? failure = null;
        void Work(StepController controller, ProgressMeter? progress)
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
                        controller,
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
            StepController controller = ControllerFor(index + 1);
            others[index] = new Thread(() => Work(controller, null)) { IsBackground = true };
            others[index].Start();
        }

        Work(ControllerFor(0), new(listener, stage));
        Array.ForEach(others, thread => thread.Join());
        failure?.Throw();
        Steps += pieces.Sum(piece => (long)piece.March.Ledger.Count);
        return pieces;
    }

    public void Dispose() => controllers.ForEach(controller => controller.Dispose());

    private int TracePointsFor(int pieces) => Math.Max(256, TracePoints / pieces / whole.System.Dimension);

    private StepController ControllerFor(int worker)
    {
        while (controllers.Count <= worker)
        {
            controllers.Add(new(whole.System, whole.Options.Family, 1, token));
        }

        return controllers[worker];
    }
}
