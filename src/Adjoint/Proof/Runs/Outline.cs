using Certode.Arbitrary;
using Certode.Equations;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// What the tube's linear term shows of each variable, and then each auxiliary quantity, at one time
/// (docs/internals/sets.md, N12).
/// </summary>
internal sealed class Outline
{
    private const int GuardBits = 32;

    private readonly Ball[] centres;
    private readonly Disc[] swings;

    [KernelOnly]
    public Outline(Problem problem, Rational time, LinearImage state, int bits)
    {
        int variables = problem.Variables.Count;
        int working = bits + GuardBits;
        LinearImage auxiliaries =
            problem.Auxiliaries.Count == 0 || problem.IsSwitched
                ? new([.. problem.Auxiliaries.Select(_ => Ball.Indeterminate)], [])
                : state.Map(problem.Compile().Auxiliaries, Ball.FromRational(time, working), working);
        centres = [.. state.Centres[..variables], .. auxiliaries.Centres];
        swings =
        [
            .. Enumerable.Range(0, variables).Select(state.Swing),
            .. problem.Auxiliaries.Select((_, index) => auxiliaries.Swing(index)),
        ];
    }

    /// <summary>For the search: about the part of a quantity's radius that is linear in the inputs.</summary>
    public Magnitude Linear(int index) => centres[index].IsFinite ? swings[index].LowerMagnitude : Magnitude.Zero;

    /// <summary>
    /// The point of the same run and time, with narrower auxiliary quantities where the linear term gives them.
    /// </summary>
    [KernelOnly]
    public CertifiedPoint Narrow(CertifiedPoint point)
    {
        Ball[] auxiliaries =
        [
            .. centres.Zip(swings, (centre, swing) => centre.Widen(swing.UpperMagnitude)).Skip(point.State.Count),
        ];
        return point.Narrowed(new(point.Time, point.State, new(point.Auxiliaries.Names, auxiliaries)));
    }

    /// <summary>
    /// The values at two opposite corners, which are attained if each ξ is one of the problem's inputs.
    /// </summary>
    [KernelOnly]
    public AttainedValues[] Corners() =>
        [
            .. centres.Zip(swings, (centre, swing) =>
                new AttainedValues(centre - swing.ToBall(), centre + swing.ToBall())
            ),
        ];
}
