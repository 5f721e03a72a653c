using Certode.Arbitrary;

namespace Certode.Dynamics.Proof;

/// <summary>Floquet multipliers, from the derivative of the flow over one period (docs/internals/orbits.md, O3 and O4).</summary>
internal static class Multipliers
{
    // With more digits than this, the smallest multiplier is not worth a run for the determinant.
    private const int EnoughDigits = 9;

    /// <summary>The matrix without the eigenvalue 1 that its eigenvector <paramref name="slope"/> has.</summary>
    public static BallMatrix Across(BallMatrix monodromy, BallVector slope)
    {
        int k = Enumerable.Range(0, slope.Count).MaxBy(index => slope[index].LowerMagnitude);
        int[] others = [.. Enumerable.Range(0, slope.Count).Where(index => index != k)];
        return new(others.Length, others.Length, (i, j) =>
            monodromy[others[i], others[j]] - (slope[others[i]] / slope[k] * monodromy[k, others[j]])
        );
    }

    /// <summary>The same multipliers, with the last one enclosed as the product of all over that of the others.</summary>
    public static IReadOnlyList<Eigenvalue> Sharpen(IReadOnlyList<Eigenvalue> multipliers, Func<Ball> product)
    {
        if (multipliers is not [.., { } last] || last.Modulus.ProvedDigits >= EnoughDigits)
        {
            return multipliers;
        }

        Eigenvalue[] others = [.. multipliers.SkipLast(1)];
        if (Array.Exists(others, other => other.Modulus.ContainsZero))
        {
            return multipliers;
        }

        // Dividing by μ is multiplying by its conjugate over |μ|².
        Ball re = product();
        Ball im = Ball.Zero;
        Ball modulus = Ball.Abs(re);
        foreach (Eigenvalue other in others)
        {
            Ball x = other.Im.IsZero ? 1 / other.Re : other.Re / Ball.Square(other.Modulus);
            Ball y = -other.Im / Ball.Square(other.Modulus);
            (re, im) = ((re * x) - (im * y), (re * y) + (im * x));
            modulus /= other.Modulus;
        }

        return
        [
            .. others,
            new(
                BallVector.Narrower(last.Re, re),
                BallVector.Narrower(last.Im, im),
                BallVector.Narrower(last.Modulus, modulus)
            ),
        ];
    }

    public static Stability StabilityOf(IReadOnlyList<Eigenvalue> multipliers) =>
        Finding.StabilityOf([.. multipliers.Select(multiplier => multiplier.Modulus - 1)]);
}
