using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Tests.Tables;

// A polynomial of low enough degree is its own interpolant, so the Legendre polynomials fix every table.
public class MethodTablesTests
{
    public static TheoryData<MethodFamily, int, int> Cases
    {
        get
        {
            var cases = new TheoryData<MethodFamily, int, int>
            {
                { MethodFamily.Discontinuous, 0, 5 },
                { MethodFamily.ContinuousGauss, 96, 30 },
            };
            foreach (MethodFamily family in Enum.GetValues<MethodFamily>())
            {
                foreach (
                    (int degree, int limbs) in new[]
                    {
                        (1, 3),
                        (2, 40),
                        (3, 6),
                        (8, 6),
                        (16, 9),
                        (17, 4),
                        (32, 12),
                        (33, 13),
                    }
                )
                    cases.Add(family, degree, limbs);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void ProductsEncloseTheIntegralsAndCoefficients(MethodFamily family, int degree, int limbs)
    {
        var method = new Method(family, degree);
        MethodTables tables = MethodTables.For(method, limbs);
        int m = method.NodeCount,
            bits = (21 * (tables.Limbs + 8)) + (3 * m);
        Ball[][] legendre = [.. Nodes(tables, bits).Select(node => Legendre(node, m))];
        var random = new Random(degree);
        int[][] polynomials =
        [
            .. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, m).Select(_ => random.Next(-9, 10)).ToArray()),
        ];
        PackedVector[] slopes = PackedVector.Registers(4, m),
            integrals = PackedVector.Registers(4, m),
            totals = PackedVector.Registers(4, 1);
        for (int c = 0; c < 4; c++)
            slopes[c].Set([.. legendre.Select(p => Sum(m, k => polynomials[c][k] * p[k]))], limbs + 1);

        using var workspace = new ProductWorkspace(2);
        var products = new TableProducts(tables, workspace);
        var (coefficients, exponents, errors) = (new double[4 * m], new long[4 * m], new Magnitude[4 * m]);
        products.Integrate(slopes, integrals, totals, limbs);
        products.Transform(slopes, limbs, coefficients, exponents, errors);
        for (int c = 0; c < 4; c++)
        {
            Magnitude unit = slopes[c].UpperMagnitude.ScaleByPowerOfTwo(-21 * (limbs - 1));
            Assert.True(
                integrals[c].Radius + totals[c].Radius <= unit.ScaleByPowerOfTwo(7),
                $"{(integrals[c].Radius / unit).Log2()}"
            );
            Assert.True(totals[c].Lane(0, bits).Contains(2 * polynomials[c][0]));
            for (int i = 0; i < m; i++)
            {
                int index = (c * m) + i;
                Assert.True(
                    integrals[c].Lane(i, bits).Overlaps(Sum(m, k => polynomials[c][k] * Integral(legendre[i], k)))
                );
                Assert.True(
                    new Ball(BigFloat.FromDouble(coefficients[index], exponents[index]), errors[index], 64).Contains(
                        polynomials[c][i]
                    )
                );
                Assert.True(errors[index] <= Magnitude.PowerOfTwo(-35));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void NodesAndDoublesAreWithinTheirErrors(MethodFamily family, int degree, int limbs)
    {
        MethodTables tables = MethodTables.For(new Method(family, degree), limbs);
        int m = tables.Method.NodeCount,
            bits = (21 * (tables.Limbs + 8)) + (3 * m);
        Ball[] nodes = Nodes(tables, bits);
        Assert.InRange(tables.ValueError, 0, 4e-15);
        Assert.True(tables.Nodes.Radius <= Magnitude.PowerOfTwo(-21 * limbs));
        Assert.All(Enumerable.Range(0, m), i =>
            Assert.True(tables.Nodes.Lane(i, bits).Overlaps(nodes[i]) && Near(tables.NodeValues[i], nodes[i]))
        );
        if (m > 18)
            return;

        // The Lagrange polynomials, multiplied out in powers of x.
        Ball lebesgueAtEnd = 0;
        for (int j = 0; j < m; j++)
        {
            Ball[] powers = [1];
            foreach (Ball other in nodes.Where((_, i) => i != j))
                powers =
                [
                    .. Enumerable
                        .Range(0, powers.Length + 1)
                        .Select(k =>
                            ((k > 0 ? powers[k - 1] : 0) - (k < powers.Length ? powers[k] * other : 0))
                            / (nodes[j] - other)
                        ),
                ];
            Ball To(Ball x) => Sum(m, k => powers[k] * (Ball.Pow(x, k + 1) - Ball.Pow(-1, k + 1)) / (k + 1));
            Assert.True(Near(tables.WeightValues[j], To(1)));
            Assert.All(Enumerable.Range(0, m), i =>
                Assert.True(Near(tables.IntegrationValues[(i * m) + j], To(nodes[i])))
            );
            lebesgueAtEnd += Ball.Abs(Sum(m, k => powers[k] * Ball.Pow(-1, k)));
        }

        Assert.InRange(lebesgueAtEnd.ToDouble(), 1, tables.LebesgueBound);

        bool Near(double value, Ball truth) =>
            Ball.FromDouble(value).Widen(Magnitude.FromDouble(tables.ValueError)).Contains(truth);
    }

    [Fact]
    public void TheCacheGivesTheSameTablesWhateverItHolds()
    {
        var cache = new TableCache(capacityBytes: 1);
        var method = new Method(MethodFamily.ContinuousGauss, 5);
        MethodTables first = cache.Get(method, 6, null);
        Assert.Same(first, cache.Get(method, 5, null));
        Assert.True(cache.Get(method, 50, null).Limbs >= 50);
        MethodTables again = cache.Get(method, 6, null);
        Assert.NotSame(first, again);
        Assert.Equal((first.Limbs, first.Nodes.Radius), (again.Limbs, again.Nodes.Radius));
    }

    private static Ball Sum(int count, Func<int, Ball> term) =>
        Enumerable.Range(0, count).Select(term).Aggregate((a, b) => a + b);

    private static Ball Integral(Ball[] legendre, int k) =>
        k == 0 ? legendre[1] + 1 : (legendre[k + 1] - legendre[k - 1]) / ((2 * k) + 1);

    private static Ball[] Legendre(Ball x, int degree)
    {
        var values = new Ball[degree + 1];
        (values[0], values[1]) = (1, x);
        for (int k = 1; k < degree; k++)
            values[k + 1] = ((((2 * k) + 1) * x * values[k]) - (k * values[k - 1])) / (k + 1);
        return values;
    }

    /// <summary>
    /// Each node far more accurately than the tables have it: one secant step, confirmed by a change of sign.
    /// </summary>
    private static Ball[] Nodes(MethodTables tables, int bits)
    {
        int m = tables.Method.NodeCount,
            accuracy = 21 * (tables.Limbs + 5);
        Ball Polynomial(Ball x)
        {
            Ball[] p = Legendre(x, m);
            return p[m]
                - tables.Method.Family switch
                {
                    MethodFamily.ContinuousGauss => 0,
                    MethodFamily.ContinuousLobatto => p[m - 2],
                    _ => p[m - 1],
                };
        }

        return
        [
            .. Enumerable
                .Range(0, m)
                .Select(i =>
                {
                    Ball x = Ball.Exact(tables.Nodes.Lane(i, bits).Midpoint, bits),
                        value = Polynomial(x);
                    Ball step = Ball.One.ScaleByPowerOfTwo(-accuracy / 2),
                        margin = Ball.One.ScaleByPowerOfTwo(-accuracy);
                    x = Ball.Exact((x - (value * step / (Polynomial(x + step) - value))).Midpoint, bits);
                    Assert.True((Polynomial(x - margin) * Polynomial(x + margin)).IsNegative);
                    return x.Widen(margin.UpperMagnitude);
                }),
        ];
    }
}
