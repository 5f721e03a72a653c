namespace Certode.Arbitrary;

// The labels are those of docs/internals/tables-and-functions.md.
public readonly partial struct Ball
{
    /// <summary>L(x) = 1 / (1 + e^(−x)).</summary>
    internal static Ball Logistic(Ball value)
    {
        // (S2)
        if (!value.HasSmallRadius)
        {
            return value.Range(LogisticAtPoint);
        }

        Ball centre = value.AtMidpoint(LogisticAtPoint);
        Magnitude slope = centre.UpperMagnitude * (1 - centre).UpperMagnitude;
        return value.Spread(centre, slope * value.Growth);
    }

    /// <summary>P(x) = ln(1 + e^x), whose slope is L(x).</summary>
    internal static Ball Softplus(Ball value)
    {
        // (S5)
        if (!value.HasSmallRadius)
        {
            return value.Range(SoftplusAtPoint);
        }

        Ball centre = value.AtMidpoint(SoftplusAtPoint);
        return value.Spread(centre, Magnitude.Min(Magnitude.One, centre.UpperMagnitude * value.Growth));
    }

    // (S4)
    private static Ball SoftplusAtPoint(BigFloat x, int bits)
    {
        Ball tail = Log(PointFunctions.Exp(-BigFloat.Abs(x), bits) + 1);
        return x.Sign < 0 ? tail : Exact(x, bits) + tail;
    }

    // (S1)
    private static Ball LogisticAtPoint(BigFloat x, int bits)
    {
        Ball decay = PointFunctions.Exp(-BigFloat.Abs(x), bits);
        return (x.Sign < 0 ? decay : One) / (decay + 1);
    }
}
