namespace Certode.Arbitrary;

// The labels are those of docs/internals/tables-and-functions.md.
public readonly partial struct Ball
{
    /// <summary>L(x) = 1 / (1 + e^(−x)).</summary>
    internal static Ball Logistic(Ball value)
    {
        // (L2)
        if (!value.HasSmallRadius)
        {
            return value.Range(LogisticAtPoint);
        }

        Ball centre = value.AtMidpoint(LogisticAtPoint);
        Magnitude slope = centre.UpperMagnitude * (1 - centre).UpperMagnitude;
        return value.Spread(centre, slope * value.Growth);
    }

    // (L1)
    private static Ball LogisticAtPoint(BigFloat x, int bits)
    {
        Ball decay = PointFunctions.Exp(-BigFloat.Abs(x), bits);
        return (x.Sign < 0 ? decay : One) / (decay + 1);
    }
}
