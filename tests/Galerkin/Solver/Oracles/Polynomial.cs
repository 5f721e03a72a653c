using Certode.Arbitrary;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>A polynomial in powers of its variable, from the constant up.</summary>
internal sealed record Polynomial(params Ball[] Coefficients)
{
    public Ball this[int power] => power >= 0 && power < Coefficients.Length ? Coefficients[power] : Ball.Zero;

    public static Polynomial operator +(Polynomial left, Polynomial right) =>
        Of(Math.Max(left.Coefficients.Length, right.Coefficients.Length), k => left[k] + right[k]);

    public static Polynomial operator *(Ball factor, Polynomial value) =>
        Of(value.Coefficients.Length, k => factor * value[k]);

    /// <summary>P_0 to P_degree.</summary>
    public static List<Polynomial> Legendre(int degree, int bits)
    {
        List<Polynomial> all = [new(Ball.FromRational(1, bits))];
        for (int k = 0; k < degree; k++)
        {
            all.Add(
                Ball.FromRational(new(2 * k + 1, k + 1), bits) * all[k].TimesRoot(0)
                    + Ball.FromRational(new(-k, k + 1), bits) * all[Math.Max(k - 1, 0)]
            );
        }

        return all;
    }

    public Ball At(Ball x) =>
        Enumerable.Reverse(Coefficients).Aggregate(Ball.Zero, (sum, coefficient) => sum * x + coefficient);

    /// <summary>The product with x − root.</summary>
    public Polynomial TimesRoot(Ball root) => Of(Coefficients.Length + 1, k => this[k - 1] - root * this[k]);

    public Polynomial Derivative() => Of(Coefficients.Length - 1, k => (k + 1) * this[k + 1]);

    /// <summary>The integral from −1.</summary>
    public Polynomial Integral()
    {
        Polynomial primitive = Of(Coefficients.Length + 1, k => k == 0 ? Ball.Zero : this[k - 1] / k);
        return primitive + new Polynomial(-primitive.At(-1));
    }

    /// <summary>The polynomial of the midpoints, as a formula in the time.</summary>
    public Formula ToFormula() =>
        Enumerable
            .Reverse(Coefficients)
            .Aggregate((Formula)0, (sum, coefficient) => sum * Formula.Time + coefficient.Midpoint.ToRational());

    private static Polynomial Of(int count, Func<int, Ball> coefficient) =>
        new([.. Enumerable.Range(0, count).Select(coefficient)]);
}
