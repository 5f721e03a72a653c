using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>A path from an origin that keeps its steps for the dual, and its balls at chosen mesh points.</summary>
internal sealed class ProvedRun : ProvedPath
{
    private readonly List<Mark> marks = [];

    /// <param name="origin">Where it starts.</param>
    /// <param name="guide">Proposes frames.</param>
    /// <param name="course">Its direction and its events. A switched problem runs forward without one.</param>
    public ProvedRun(Origin origin, IFrameGuide guide, Course? course = null)
        : base(origin, guide)
    {
        Ledger = new Ledger(Bound.ToArray());
        Marks = marks.AsReadOnly();
        if (course is not null || origin.Problem.IsSwitched)
        {
            Begin(course ?? new(origin.Problem, [], 1));
        }
    }

    public Ledger Ledger { get; }

    /// <summary>The mesh points that were kept, in order.</summary>
    public IReadOnlyList<Mark> Marks { get; }

    /// <summary>Keeps the present mesh point for the result.</summary>
    public void Keep(int bits)
    {
        Mark here = Here(bits);
        marks.Add(
            new(Origin, Time, here.Balls.ToArray())
            {
                Steps = Steps,
                Outline = OutlineHere(bits),
                UnbrokenSince = here.UnbrokenSince,
            }
        );
    }

    /// <summary>Keeps a time inside the last crossing.</summary>
    public void KeepWithinLast(Rational time) => marks.Add(LastStretch().At(time));

    private protected override void Record(StepBounds step, Magnitude[] startBound, Tube.State end) =>
        Ledger.Add(step, end.Length, startBound, end.Nonlinear);
}
