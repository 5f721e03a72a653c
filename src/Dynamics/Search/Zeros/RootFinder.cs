using Certode.Arbitrary;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics.Search;

/// <summary>Finds and proves a zero of a map that is cheap to evaluate, from a rough guess.</summary>
internal static class RootFinder
{
    private const int MaxIterations = 200;
    private const int MaxHalvings = 30;

    /// <summary>A point near a zero; null if Newton's method finds none.</summary>
    public static BallVector? Approach(IMap map, BallVector guess, BallVector parameters)
    {
        guess = guess.WithPrecision(Math.Max(guess.Precision, ZeroSearch.FirstBits)).Midpoint;
        Magnitude tolerance = Magnitude.PowerOfTwo(-2 * ZeroSearch.FirstBits / 3);
        Magnitude[] scale = ZeroSearch.ScaleOf(guess, guess);
        Newton With(Magnitude? cutoff) =>
            new(map, scale)
            {
                Parameters = parameters,
                MaxIterations = MaxIterations,
                MaxHalvings = MaxHalvings,
                Cutoff = cutoff,
            };

        // Least squares get past a singular derivative, but may also end at a mere minimum.
        return With(null).Converge(guess, tolerance)
            ?? (
                With(tolerance.Sqrt()).Converge(guess, tolerance) is { } point
                && Vanishes(map, point, parameters, scale)
                    ? point
                    : null
            );
    }

    public static NoProofException TooFar(string what) =>
        new(
            $"Newton's method found no {what} from the guess. The guess may be too far, or there may be none.",
            "Start from a nearer guess."
        );

    public static NoProofException Degenerate(string what) =>
        new(
            $"Newton's method found what seems to be {what}, but the derivative there may be singular, or the formulas not smooth. It may lie in a family, as with a conserved quantity, or at a bifurcation or a switch.",
            "Eliminate one variable for each conserved quantity, or change a parameter slightly."
        );

    private static bool Vanishes(IMap map, BallVector point, BallVector parameters, Magnitude[] scale)
    {
        BallVector box =
        [
            .. point.Select((entry, index) => entry.Widen(scale[index].ScaleByPowerOfTwo(-ZeroSearch.FirstBits / 3))),
            .. parameters,
        ];
        return map.Value(box).All(value => value.ContainsZero);
    }
}
