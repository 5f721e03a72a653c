using Certode.Adjoint.Proof.Models;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>What is proved of one quantity over some choices of the inputs.</summary>
/// <param name="Outer">Holds every value.</param>
/// <param name="Low">Holds a value that is attained, near the lower end.</param>
/// <param name="High">Holds a value that is attained, near the upper end.</param>
internal readonly record struct Extent(Interval Outer, Interval Low, Interval High)
{
    // Branch and bound may overstate each end of a polynomial's range by this share of its reach.
    private const double Slack = 1.0 / 64;

    public static Extent Of(TaylorModel model)
    {
        double slack = Slack * model.Reach;
        Peak high = Peak.Of(model, slack);
        Peak low = Peak.Of(-model, slack);
        return new(new(-low.Upper, high.Upper), -low.Attained, high.Attained);
    }

    /// <summary>The extent over the choices of both.</summary>
    public static Extent Join(Extent left, Extent right) =>
        new(
            Interval.Hull(left.Outer, right.Outer),
            left.Low.Upper <= right.Low.Upper ? left.Low : right.Low,
            left.High.Lower >= right.High.Lower ? left.High : right.High
        );
}
