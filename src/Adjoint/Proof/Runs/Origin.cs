using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Where solutions start: a problem's equations, a time, and a box of states. Each proved ball belongs to one origin.
/// </summary>
internal sealed class Origin
{
    private readonly Ball[] box;

    public Origin(Problem problem, Rational time, ReadOnlySpan<Ball> box)
    {
        this.box = box.ToArray();
        Problem = problem;
        System = problem.Frame();
        Time = time;
        if (box.Length != System.Dimension || !Array.TrueForAll(this.box, ball => ball.IsFinite))
        {
            throw new ArgumentException("A start needs one finite ball for each component.");
        }
    }

    /// <summary>
    /// Where the box is that of all the problem's uncertain initial values, those as a function of its inputs. The
    /// solutions from this origin are then the problem's own, and not those from the whole box.
    /// </summary>
    [KernelOnly]
    public LinearImage? Links =>
        field ??=
            System.HasUncertainty && IsWhole(System.InitialValues(box[0].Precision))
                ? LinearImage.OfInitialState(System, box[0].Precision)
                : null;

    public Problem Problem { get; }

    public CompiledSystem System { get; }

    public Rational Time { get; }

    public ReadOnlySpan<Ball> Box => box;

    private bool IsWhole(Ball[] values) =>
        box.Zip(values)
            .All(pair => pair.First.Midpoint == pair.Second.Midpoint && pair.First.Radius == pair.Second.Radius);
}
