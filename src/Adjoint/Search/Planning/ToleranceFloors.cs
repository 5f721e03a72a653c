using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// Chooses the size below which each component's tolerance stops falling. A component that decays is followed for as
/// long as its error decays with it; one that starts at zero is not followed until it has some size.
/// </summary>
/// <param name="initial">The floors of components that have not yet been larger.</param>
internal sealed class ToleranceFloors(Magnitude[] initial)
{
    // A step's error need not be smaller than 2^-20 of the error that is there already.
    private const int BitsBelowError = 20;

    // A floor lies so far below a size that was seen, so that a component of about that size is still followed.
    private const int BitsBelowSize = 8;

    /// <summary>The largest size of each component so far.</summary>
    public Magnitude[] Peaks { get; } = new Magnitude[initial.Length];

    /// <summary>
    /// No floor for a component that starts with a size, and one below all those sizes for the others.
    /// </summary>
    public static Magnitude[] Initial(Ball[] values)
    {
        Magnitude smallest = Magnitude.One;
        foreach (Ball value in values)
        {
            smallest = value.ContainsZero ? smallest : Magnitude.Min(smallest, value.UpperMagnitude);
        }

        var floors = new Magnitude[values.Length];
        for (int index = 0; index < floors.Length; index++)
        {
            floors[index] = values[index].ContainsZero ? Below(smallest) : Magnitude.Zero;
        }

        return floors;
    }

    /// <summary>The floor for a component that is expected to have about this size.</summary>
    public static Magnitude Below(Magnitude size) => size.ScaleByPowerOfTwo(-BitsBelowSize);

    public void Add(ProvedStep step)
    {
        for (int index = 0; index < Peaks.Length; index++)
        {
            Peaks[index] = Magnitude.Max(Peaks[index], step.Range[index].UpperMagnitude);
        }
    }

    /// <summary>A size that is typical of a component.</summary>
    public Magnitude Typical(int index) => Magnitude.Max(Peaks[index], initial[index]);

    /// <summary>The floors for a step that starts with this bound on the error.</summary>
    public Magnitude[] For(int bits, ReadOnlySpan<Magnitude> bound)
    {
        var floors = new Magnitude[Peaks.Length];
        for (int index = 0; index < floors.Length; index++)
        {
            floors[index] =
                Peaks[index] < initial[index]
                    ? initial[index]
                    : Magnitude.Min(Peaks[index], bound[index].ScaleByPowerOfTwo(bits - BitsBelowError));
        }

        return floors;
    }
}
