using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Marching;

/// <summary>
/// Keeps the last mesh point at which every variable had useful digits, for a run that goes on until it has none.
/// </summary>
internal sealed class UsefulMark
{
    // About five digits, so that four are nearly always proved.
    private const int UsefulBits = 17;

    public Mark? Last { get; private set; }

    public void Consider(March march, ReadOnlySpan<BigFloat> state)
    {
        if (march.Request.HasUncertainInputs)
        {
            return;
        }

        for (int index = 0; index < state.Length; index++)
        {
            // A variable that has never stood out from its error may be exactly zero.
            if (
                march.HasHadSign[index]
                && march.Proved.Bound[index].ScaleByPowerOfTwo(UsefulBits) > state[index].LowerMagnitude
            )
            {
                return;
            }
        }

        Last = march.HasHadSign.Contains(true) ? march.Here() : null;
    }

    /// <summary>Whether a later state has lost those digits. One that is merely near zero has not.</summary>
    public bool IsBetterThan(IReadOnlyList<Ball> later) =>
        Last is { } mark
        && later
            .Index()
            .Any(value =>
                value.Item.ProvedDigits < Stop.UsefulDigits
                && !mark.Balls[value.Index].ContainsZero
                && value.Item.Radius.ScaleByPowerOfTwo(UsefulBits) > mark.Balls[value.Index].LowerMagnitude
            );
}
