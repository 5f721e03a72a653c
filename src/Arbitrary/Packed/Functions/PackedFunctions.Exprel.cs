using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

// (e^x − 1) / x and its first two derivatives.
internal sealed partial class PackedFunctions
{
    private readonly LaneSeries[] exprelSeries =
    [
        new(LaneSeries.Kind.Exprel),
        new(LaneSeries.Kind.ExprelSlope),
        new(LaneSeries.Kind.ExprelCurvature),
    ];

    private readonly PackedVector[] exprels = PackedVector.Registers(3, count);

    /// <summary>(E6) E_n(x), the derivative of this order.</summary>
    public void Exprel(PackedVector result, PackedVector x, int order, int limbs)
    {
        if (!IsOrdinary(x))
        {
            ExprelByLane(result, x, order, limbs);
            return;
        }

        // Each doubling can double the relative error.
        int halvings = Halvings(x, 2 + Depth(limbs));
        int bits = BitsOf(limbs) + halvings + 8;
        int working = LimbsFor(bits);
        reduced.SetScaled(x, -halvings, working + 1);
        for (int n = 0; n <= order; n++)
            exprelSeries[n].Sum(exprels[n], reduced, bits);

        PackedVector power = series;
        power.SetMultiplyAdd(1, reduced, exprels[0], one, working);
        for (int i = 0; i < halvings; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            for (int n = order; n >= 0; n--)
                DoubleArgument(n, power, working);
            power.SetProduct(power, power, working);
        }

        result.Set(exprels[order], limbs);
    }

    private static void ExprelByLane(PackedVector result, PackedVector x, int order, int limbs) =>
        ByLane(result, x, x, limbs, (value, _) => Ball.Exprel(value, order));

    /// <summary>Replaces E_n(z) by E_n(2z), given e^z and the lower orders at z.</summary>
    private void DoubleArgument(int order, PackedVector power, int limbs)
    {
        correction.SetMultiplyAdd(1, power, exprels[order], exprels[order], limbs);

        // Up to the order 2, each binomial coefficient but the first and the last is the order itself.
        for (int lower = 0; lower < order; lower++)
            correction.SetMultiplyAdd(lower == 0 ? 1 : order, power, exprels[lower], correction, limbs);
        exprels[order].SetScaled(correction, -(order + 1), limbs + 1);
    }
}
