using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Planning;

/// <summary>How far the values at the requested times are from the digits that were asked for.</summary>
/// <param name="Bits">About the further bits that the worst value needs; zero if every value is good.</param>
/// <param name="Name">The name of the worst value.</param>
/// <param name="IsMeasured">
/// Whether each value that falls short has a known sign, so that the bits are more than a guess.
/// </param>
internal sealed record Shortfall(double Bits, string Name, bool IsMeasured)
{
    /// <summary>
    /// A value is good when it is so many bits better than asked, which leaves room for printing in decimal.
    /// </summary>
    public const int PrintingBits = 4;

    // A value with no sign and no known size may be merely small, or merely near a pole. It is tried again with these
    // bits.
    private const int SecondLookBits = 32;

    /// <summary>The largest relative radius of a value that has so many digits.</summary>
    public static Magnitude GoalFor(int digits) =>
        Magnitude.DivideDown(Magnitude.PowerOfTwo(-PrintingBits), Magnitude.FromDouble(10).Pow(digits));

    public static Shortfall Of(March march, Findings findings, int digits)
    {
        var worst = new Shortfall(0, "", true);
        Magnitude goal = GoalFor(digits);
        int attempt = march.Plan.Attempt;
        for (int index = 0; index < (march.IsComplete ? findings.Points.Count : march.Marks.Count); index++)
        {
            NamedValues<Ball> state = findings.Points[index].State;
            for (int variable = 0; variable < state.Count; variable++)
            {
                worst = worst.With(state[variable], state.Names[variable], goal, SizeOf(march, variable), attempt);
            }

            NamedValues<Ball> auxiliaries = findings.Points[index].Auxiliaries;
            for (int quantity = 0; quantity < auxiliaries.Count; quantity++)
            {
                worst = worst.With(auxiliaries[quantity], auxiliaries.Names[quantity], goal, null, attempt);
            }
        }

        foreach (CertifiedEvent found in findings.Events)
        {
            worst = worst.With(found.Time, $"the time of '{found.Condition}'", goal, Magnitude.One, attempt);
            for (int variable = 0; variable < found.State.Count; variable++)
            {
                worst = worst.With(
                    found.State[variable],
                    found.State.Names[variable],
                    goal,
                    SizeOf(march, variable),
                    attempt
                );
            }
        }

        return worst;
    }

    // A variable's largest size, but at most 1; null if it may have been zero throughout.
    private static Magnitude? SizeOf(March march, int variable) =>
        march.HasHadSign[variable] ? Magnitude.Min(march.Floors.Peaks[variable], Magnitude.One) : null;

    // How many times too wide a ball is. One that may be zero is held to twice the digits, of its variable's size.
    private static Magnitude Excess(Ball value, Magnitude goal, Magnitude size)
    {
        if (!value.ContainsZero)
        {
            return value.Radius / Magnitude.MultiplyDown(value.LowerMagnitude, goal);
        }

        Magnitude allowed = (goal * goal).ScaleByPowerOfTwo(PrintingBits) * size;
        return value.IsFinite ? value.UpperMagnitude / allowed : Magnitude.Zero;
    }

    private Shortfall With(Ball value, string name, Magnitude goal, Magnitude? size, int attempt)
    {
        if (value.IsExact)
        {
            return this;
        }

        bool hasSign = !value.ContainsZero;
        Magnitude excess = Excess(value, goal, size ?? Magnitude.One);
        double bits = excess > Magnitude.One ? Math.Max(excess.Log2(), 1) : 0;
        if (!hasSign && size is null && attempt == 1)
        {
            bits = Math.Max(bits, SecondLookBits);
        }

        if (bits == 0)
        {
            return this;
        }

        return new(Math.Max(bits, Bits), bits > Bits ? name : Name, IsMeasured && hasSign);
    }
}
