namespace Certode.Arbitrary;

// The labels are those of docs/internals/tables-and-functions.md.
public readonly partial struct Ball
{
    /// <summary>E_n(x), the derivative of this order of (e^x − 1) / x.</summary>
    internal static Ball Exprel(Ball value, int order)
    {
        // (E4)
        if (!value.HasSmallRadius)
        {
            return value.Range((x, bits) => ExprelAtPoint(x, order, bits));
        }

        Ball centre = value.AtMidpoint((x, bits) => ExprelAtPoint(x, order, bits));
        return value.Spread(centre, centre.UpperMagnitude * value.Growth);
    }

    private static Ball ExprelAtPoint(BigFloat x, int order, int bits)
    {
        if (x.IsZero || x.Top < -bits)
        {
            // (E5)
            return FromRational(new(1, order + 1), bits).Widen(x.UpperMagnitude);
        }

        // (E1), in which each division by a small x uncovers as many bits of cancellation.
        Ball point = Exact(x, bits + ((order + 1) * (4 + (int)Math.Max(0, -x.Top))));
        Ball power = Exp(point),
            value = (power - One) / point;
        for (int n = 1; n <= order; n++)
        {
            value = (power - (n * value)) / point;
        }

        return value.Rounded(bits);
    }
}
