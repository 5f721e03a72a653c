using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>A path from an origin that keeps its steps for the dual, and its balls at chosen mesh points.</summary>
internal sealed class ProvedRun : ProvedPath
{
    private readonly List<Mark> marks = [];

    public ProvedRun(Origin origin, IFrameGuide guide)
        : base(origin, guide)
    {
        Ledger = new Ledger(Bound.ToArray());
        Marks = marks.AsReadOnly();
    }

    public Ledger Ledger { get; }

    /// <summary>The mesh points that were kept, in order.</summary>
    public IReadOnlyList<Mark> Marks { get; }

    public override bool TryAdd(ProvedStep step)
    {
        Magnitude[] startBound = Bound.ToArray();
        if (!base.TryAdd(step))
        {
            return false;
        }

        Ledger.Add(step.Bounds, Length, startBound, Nonlinear.ToArray());
        return true;
    }

    /// <summary>Keeps the present mesh point for the result.</summary>
    public void Keep(int bits) =>
        marks.Add(new(Origin, Time, Here(bits).Balls.ToArray()) { Steps = Steps, Outline = OutlineHere(bits) });
}
