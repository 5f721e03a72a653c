using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>
/// Fits the saved starts of a run to every initial value of its problem (docs/internals/run-format.md, V1).
/// </summary>
internal static class Starts
{
    /// <summary>The starts, widened by whatever this release's rounding of the initial values needs.</summary>
    /// <exception cref="FaultyRunException">They leave a gap, or lie elsewhere.</exception>
    public static Ball[][] Cover(RunFolder run, IReadOnlyList<MarchHead> heads)
    {
        int bits = heads[0].Plan.Bits;
        Ball[] values = run.Request.System.InitialValues(bits);
        if (Tiling.Excess([.. heads.Select(head => head.Start)], values) is not { } excess)
        {
            throw new FaultyRunException(
                $"the marches that {run.PathOf(RunFolder.ClaimFile)} lists leave a gap in the box of uncertain inputs"
            );
        }

        for (int index = 0; index < values.Length; index++)
        {
            if (
                !(
                    excess[index]
                    <= values[index].Radius.ScaleByPowerOfTwo(run.Request.System.IsUncertain(index) ? -20 : 2)
                        + values[index].UpperMagnitude.ScaleByPowerOfTwo(4 - bits)
                )
            )
            {
                throw new FaultyRunException(
                    $"{run.PathOf(RunFolder.ProblemFile)}: the initial value of {run.Request.System.Names[index]} is {excess[index]} away from where the saved steps start"
                );
            }
        }

        return
        [
            .. heads.Select(head =>
                head.Start.Zip(excess, (ball, extra) => extra.IsZero ? ball : ball.Widen(extra)).ToArray()
            ),
        ];
    }
}
