namespace Certode.Intervals;

internal readonly partial struct Disc
{
    /// <summary>L(z) = 1 / (1 + e^(−z)), by (L1) and (L3) of docs/internals/tables-and-functions.md.</summary>
    public static Disc Logistic(Disc x)
    {
        // A disc that is wide and near zero wraps its exponential round the pole at −1.
        const double WideRadius = 0.25,
            NearZero = 0.99;
        Disc decay = Exp(-x.Rightward);
        Disc upper = Reciprocal(One + decay);
        Disc byDecay = x.centre < 0 ? Narrower(decay * upper, One - upper) : upper;
        Disc half = x.TimesPowerOfTwo(-1);
        if (x.RadiusPoint.IsWithin(WideRadius) || !half.CentrePoint.IsWithin(NearZero))
        {
            return byDecay;
        }

        return Narrower(byDecay, (One + Tanh(half)).TimesPowerOfTwo(-1));
    }
}
