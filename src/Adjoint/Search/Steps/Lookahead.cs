using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// Probes and opens steps, and has another thread do so for the next step while this one is finished. That work is used only if it
/// turns out to be exactly what is asked, so no result depends on it. It serves one caller.
/// </summary>
internal sealed class Lookahead(CompiledSystem system, ProductWorkspace workspace)
{
    // A run of fewer steps is over before a thread has paid for its start.
    private const int StepsBeforeThread = 12;

    private SolverCache? spareSolvers;
    private ReachProbe? probe;
    private Errand? errand;
    private int requests;

    // The errand's results, which are its own until it is collected.
    private (ProbeTask Task, double? Answer)? probed;
    private OpenedStep? opened;

    /// <summary>The solvers that no errand is using.</summary>
    public SolverCache Solvers { get; private set; } = new(system, workspace);

    /// <summary>How many openings were found done.</summary>
    public int Hits { get; private set; }

    private ReachProbe Prober => probe ??= new ReachProbe(system);

    public double? Probe(ProbeTask task)
    {
        Collect();
        return probed is { } known && known.Task.Matches(task) ? known.Answer : Prober.Find(task);
    }

    /// <param name="opening">The work.</param>
    /// <param name="mayBeDone">False for a second try at a step, which need not wait for an errand.</param>
    public OpenedStep? Open(Opening opening, bool mayBeDone)
    {
        if (mayBeDone && Collect() && opened is { } known && opening.WouldGive(known, system))
        {
            (Solvers, spareSolvers) = (spareSolvers!, Solvers);
            opened = null;
            Hits++;
            return known;
        }

        return opening.Run(system, Solvers, workspace.Cancellation);
    }

    /// <summary>Whether a forecast would be taken up. Counts the steps that ask.</summary>
    public bool WantsForecast() => workspace.Team.HasWorkers && ++requests > StepsBeforeThread;

    /// <summary>Has a worker open the step that a forecast gives, if it gives one. The forecast may probe.</summary>
    public void Begin(Func<Func<ProbeTask, double?>, Opening?> forecast)
    {
        Collect();
        SolverCache solvers = spareSolvers ??= new(system, workspace);
        probed = null;
        opened = null;
        errand = new Errand(() => opened = forecast(ProbeAndKeep)?.Run(system, solvers, workspace.Cancellation));
        workspace.Team.Send(errand);
    }

    private double? ProbeAndKeep(ProbeTask task)
    {
        probed = (task, Prober.Find(task));
        return probed.Value.Answer;
    }

    private bool Collect() => errand is not null && workspace.Team.TryCollect(errand);
}
