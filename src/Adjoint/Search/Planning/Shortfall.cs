using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Planning;

/// <summary>How far the values at the requested times are from the digits that were asked for.</summary>
/// <param name="Bits">About the further bits that the worst value needs; zero if every value is good.</param>
/// <param name="Name">The name of the worst value.</param>
/// <param name="IsMeasured">Whether each value that falls short has a known sign, so that the bits are more than a guess.</param>
internal sealed record Shortfall(double Bits, string Name, bool IsMeasured)
{
    public static Shortfall Of(March march, Findings findings, int digits)
    {
        var worst = new Shortfall(0, "", true);

        // Sixteen times better than asked leaves room for printing in decimal.
        Magnitude goal = Magnitude.DivideDown(Magnitude.PowerOfTwo(-4), Magnitude.FromDouble(10).Pow(digits));
        for (int index = 0; index < march.Marks.Count; index++)
        {
            CertifiedPoint point = findings.Points[index];
            for (int variable = 0; variable < point.State.Count; variable++)
            {
                Magnitude? size = march.HasHadSign[variable]
                    ? Magnitude.Min(march.Floors.Peaks[variable], Magnitude.One)
                    : null;
                worst = worst.With(point.State[variable], point.State.Names[variable], goal, size, march.Plan.Attempt);
            }

            for (int quantity = 0; quantity < point.Auxiliaries.Count; quantity++)
            {
                worst = worst.With(
                    point.Auxiliaries[quantity],
                    point.Auxiliaries.Names[quantity],
                    goal,
                    null,
                    march.Plan.Attempt
                );
            }
        }

        return worst;
    }

    // A value that may be zero is held to twice the digits, of its variable's size if that is known and below 1.
    // Where no size is known it gets a second attempt in any case, as it may be merely small, or merely near a pole.
    private Shortfall With(Ball value, string name, Magnitude goal, Magnitude? size, int attempt)
    {
        if (value.IsExact)
        {
            return this;
        }

        bool hasSign = !value.ContainsZero;
        Magnitude excess =
            hasSign ? value.Radius / Magnitude.MultiplyDown(value.LowerMagnitude, goal)
            : value.IsFinite ? value.UpperMagnitude / ((goal * goal).ScaleByPowerOfTwo(4) * (size ?? Magnitude.One))
            : Magnitude.Zero;
        double bits = excess > Magnitude.One ? Math.Max(excess.Log2(), 1) : 0;
        bits = hasSign || size is not null || attempt > 1 ? bits : Math.Max(bits, 32);
        return bits == 0 ? this : new(Math.Max(bits, Bits), bits > Bits ? name : Name, IsMeasured && hasSign);
    }
}
