namespace Certode.Intervals;

internal readonly partial struct Disc
{
    /// <summary>L(z) = 1 / (1 + e^(−z)), by (S1) and (S3) of docs/internals/tables-and-functions.md.</summary>
    public static Disc Logistic(Disc x)
    {
        // A disc that is wide and near zero wraps its exponential round the pole at −1.
        const double WideRadius = 0.25,
            NearZero = 0.99;
        Disc decay = Exp(-x.Rightward);
        Disc upper = Reciprocal(One + decay);
        Disc byDecay = x.centre < 0 ? Narrower(decay * upper, One - upper) : upper;
        Disc half = x.ScaleByPowerOfTwo(-1);
        if (x.RadiusPoint.IsWithin(WideRadius) || !half.CentrePoint.IsWithin(NearZero))
        {
            return byDecay;
        }

        return Narrower(byDecay, (One + Tanh(half)).ScaleByPowerOfTwo(-1));
    }

    /// <summary>P(z) = ln(1 + e^z), continued from the real line, by (S4).</summary>
    public static Disc Softplus(Disc x)
    {
        Disc bySlope = SoftplusByDecay(x.CentrePoint) + (Logistic(x) * x.RadiusPoint).AroundZero;
        return Narrower(bySlope, SoftplusByDecay(x));
    }

    private static Disc SoftplusByDecay(Disc x)
    {
        Disc decay = Exp(-x.Rightward);
        Disc bySeries = decay.IsWithin(0.5) ? decay + Square(decay).AroundZero : Indeterminate;
        Disc tail = Narrower(bySeries, Log(One + decay));
        return x.centre < 0 ? tail : x + tail;
    }
}
