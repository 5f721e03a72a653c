using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Polynomials in the Chebyshev basis at the nodes cos(2πj/(2p − 1)), which include 1 but not −1 (docs/internals/proof.md, P15).
/// </summary>
internal static class ChebyshevRule
{
    /// <summary>The number p of nodes.</summary>
    public const int Nodes = 16;

    /// <summary>The coefficients of a polynomial of degree p.</summary>
    public const int Terms = Nodes + 1;

    /// <summary>At least the Lebesgue constant of the nodes.</summary>
    public const int Lebesgue = Period;

    private const int Period = 2 * Nodes - 1;

    private static readonly Disc[] Cosines = FindCosines();

    /// <summary>Gives the values at the nodes from <see cref="Terms"/> coefficients.</summary>
    public static LaneTable Values { get; } = new(Nodes, Terms, (j, k) => Centre(Value(j, k)));

    /// <summary>Gives the derivative at the nodes from <see cref="Terms"/> coefficients.</summary>
    public static LaneTable Slopes { get; } = new(Nodes, Terms, (j, k) => Centre(Slope(j, k)));

    /// <summary>Gives the interpolant's coefficients from values at the nodes.</summary>
    public static LaneTable Coefficients { get; } = new(Nodes, Nodes, (k, j) => Centre(Share(k, j)));

    /// <summary>ε: bounds the error of each entry of the tables; of the slope of T_k, after division by k².</summary>
    public static double TableError { get; } = FindTableError();

    public static Disc Node(int j) => Value(j, 1);

    /// <summary>T_k at node j.</summary>
    public static Disc Value(int j, int k) => Cosines[j * k % Period];

    /// <summary>What the value at node j adds to the coefficient of T_k.</summary>
    public static Disc Share(int k, int j) =>
        Disc.FromDouble((k == 0 ? 1 : 2) * (j == 0 ? 1 : 2)) * Value(j, k) / Disc.FromDouble(Period);

    /// <summary>T_k′ = 2k (T_{k−1} + T_{k−3} + …), where T_0 counts half.</summary>
    private static Disc Slope(int j, int k)
    {
        Disc sum = Disc.Zero;
        for (int lower = k - 1; lower >= 0; lower -= 2)
        {
            sum += lower == 0 ? Disc.FromDouble(0.5) : Value(j, lower);
        }

        return Disc.FromDouble(2 * k) * sum;
    }

    private static double Centre(Disc value) => value.ToDoubles(0).Centre;

    private static Disc[] FindCosines()
    {
        Disc pi = Disc.FromDouble(Math.PI).Widen(Magnitude.PowerOfTwo(-52));
        var cosines = new Disc[Period];
        cosines[0] = Disc.One;
        for (int j = 1; j < Nodes; j++)
        {
            cosines[j] = Disc.Cos(pi * Disc.FromDouble(2 * j) / Disc.FromDouble(Period));
            cosines[Period - j] = cosines[j];
        }

        return cosines;
    }

    private static double FindTableError()
    {
        Magnitude error = Magnitude.Zero;
        for (int j = 0; j < Nodes; j++)
        {
            for (int k = 0; k < Terms; k++)
            {
                error = Magnitude.Max(error, Magnitude.Max(Value(j, k).Radius, Share(k, j).Radius));
                error = Magnitude.Max(error, Slope(j, k).Radius / Magnitude.FromDouble(Math.Max(1, k * k)));
            }
        }

        return error.ToDouble();
    }
}
