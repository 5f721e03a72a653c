using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>
/// A collocation step in plain balls, with nodes and a basis of its own. It works far above the precision that it
/// checks.
/// </summary>
internal sealed class PlainStep
{
    private readonly Model model;
    private readonly Ball half,
        middle;
    private readonly Polynomial[] basis;

    public PlainStep(Model model, Method method, StepSpan span, BigFloat[] state, int bits)
    {
        (this.model, Bits) = (model, bits + 8 * method.NodeCount + 100);
        (half, middle) = (
            Ball.FromRational((span.End - span.Start) / 2, Bits),
            Ball.FromRational((span.End + span.Start) / 2, Bits)
        );
        Start = [.. state.Select(value => Ball.Exact(value, Bits))];
        Nodes = FindNodes(method, Bits);
        basis =
        [
            .. Nodes.Select(
                (node, i) =>
                    Nodes
                        .Where((_, j) => j != i)
                        .Aggregate(new Polynomial(Ball.FromRational(1, Bits)), (product, other) =>
                            1 / (node - other) * product.TimesRoot(other)
                        )
            ),
        ];
    }

    public int Bits { get; }

    public Ball[] Start { get; }

    /// <summary>In rising order.</summary>
    public Ball[] Nodes { get; }

    /// <summary>U, from each component's slopes at the nodes.</summary>
    public Polynomial[] Integrate(Ball[][] slopes) =>
        [
            .. slopes.Select(
                (values, c) =>
                    new Polynomial(Start[c])
                    + values.Zip(basis, (value, shape) => value * shape).Aggregate((sum, term) => sum + term).Integral()
            ),
        ];

    /// <summary>R = U′ − F(U) at a point.</summary>
    public Ball[] Residual(Polynomial[] path, Ball position) =>
        [
            .. Field([.. path.Select(component => component.At(position))], position)
                .Select((value, c) => path[c].Derivative().At(position) - value),
        ];

    /// <summary>
    /// The slopes that solve the stage equations to so many bits, by plain iteration; null if that does not converge.
    /// </summary>
    public Ball[][] Collocate(int bits)
    {
        Polynomial[] integrals = [.. basis.Select(shape => shape.Integral())];
        Ball[][] table = [.. Nodes.Select(node => integrals.Select(integral => integral.At(node)).ToArray())];
        Ball[][] slopes = [.. Start.Select(_ => new Ball[Nodes.Length])];
        for (int round = 0; round < bits; round++)
        {
            Magnitude change = Magnitude.Zero;
            for (int i = 0; i < Nodes.Length; i++)
            {
                Ball[] field = Field(
                    [
                        .. Start.Select(
                            (start, c) =>
                                table[i]
                                    .Zip(slopes[c], (entry, slope) => entry * slope)
                                    .Aggregate(start, (sum, term) => sum + term)
                        ),
                    ],
                    Nodes[i]
                );
                for (int c = 0; c < field.Length; c++)
                {
                    change = Magnitude.Max(change, (field[c] - slopes[c][i]).UpperMagnitude);
                    slopes[c][i] = Ball.Exact(field[c].Midpoint, Bits);
                }
            }

            if (change <= Magnitude.PowerOfTwo(-bits) || !(change < Magnitude.PowerOfTwo(6)))
            {
                return change <= Magnitude.One ? slopes : null;
            }
        }

        return null;
    }

    // The zeros of P_m (Gauss), P_m − P_{m−2} (Lobatto) or P_m − P_{m−1} (right Radau), by Newton's method.
    private static Ball[] FindNodes(Method method, int bits)
    {
        int m = method.NodeCount;
        List<Polynomial> legendre = Polynomial.Legendre(m, bits);
        (Polynomial shape, double shift, double parts) = method.Family switch
        {
            MethodFamily.ContinuousGauss => (legendre[m], 0.75, m + 0.5),
            MethodFamily.ContinuousLobatto => (legendre[m] + -1 * legendre[m - 2], 0.25, m - 0.5),
            _ => (legendre[m] + -1 * legendre[m - 1], 0.25, m),
        };
        Polynomial slope = shape.Derivative();
        var nodes = new Ball[m];
        for (int i = 0; i < m; i++)
        {
            Ball x = Ball.FromDouble(Math.Cos(Math.PI * (m - 1 - i + shift) / parts), bits);
            for (int round = 0; round < 5 + Math.Log2(bits); round++)
            {
                x = Ball.Exact((x - shape.At(x) / slope.At(x)).Midpoint, bits);
            }

            nodes[i] = x.Widen(Magnitude.PowerOfTwo(20 + 2 * m - bits));
            Assert.True(
                shape.At(nodes[i]).ContainsZero && (i == 0 || (x - nodes[i - 1]).IsPositive),
                "The oracle has lost a node."
            );
        }

        return nodes;
    }

    private Ball[] Field(Ball[] state, Ball position) =>
        [.. model.Slopes.Select(slope => half * slope.Evaluate(state, middle + half * position))];
}
