using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Dense;

/// <summary>Keeps the mesh points of a march, from which any time between them can be enclosed.</summary>
internal sealed class Mesh(March march) : IStepObserver
{
    private readonly List<MeshStep> steps = [];

    public March March => march;

    public Mark Start { get; } = march.Here();

    public Mark End => steps.Count == 0 ? Start : steps[^1].End;

    /// <summary>Whether one time comes before another in the direction of the run.</summary>
    public bool Precedes(Rational left, Rational right) =>
        march.Request.To < march.Request.From ? left > right : left < right;

    public void Add(ProvedStep step) => steps.Add(new(End, march.Here(), step.Recipe, march.Proved.LastStretch()));

    /// <summary>The first step that reaches a time after <see cref="Start"/> and not after <see cref="End"/>.</summary>
    public MeshStep StepAt(Rational time)
    {
        int low = 0;
        int high = steps.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Precedes(steps[middle].End.Time, time))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return steps[low];
    }
}
