using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Graph;
using Certode.Galerkin;
using Certode.Galerkin.Proof.Tables;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Gauss collocation in doubles, for the step matrix (docs/internals/proof.md, P12). It caches, so it serves one thread.</summary>
internal sealed class FlowRule
{
    /// <summary>The largest ‖A‖ on a piece. The stability constant grows like exp(2‖A‖).</summary>
    public const double MaxRate = 2.25;

    private const int RatesPerUnit = 4;

    private readonly double[] stability = new double[(int)(MaxRate * RatesPerUnit) + 1];
    private readonly double[] sizes;

    public FlowRule(int nodes)
    {
        Nodes = nodes;
        Tables = MethodTables.For(new Method(MethodFamily.ContinuousGauss, nodes), PackedVector.LimbsFor(64));
        Integration = new LaneTable(nodes, nodes, (i, j) => Tables.IntegrationValues[i * nodes + j]);
        sizes = new double[nodes * nodes];
        for (int index = 0; index < sizes.Length; index++)
        {
            sizes[index] = UpperBound.Sum(Math.Abs(Tables.IntegrationValues[index]), Tables.ValueError);
        }

        double[] ones = new double[nodes];
        Array.Fill(ones, 1);
        RowSum = Math.Max(Weigh(ones), LaneMath.Peak(UpperBound.Apply(nodes, sizes, ones)));
    }

    public int Nodes { get; }

    public MethodTables Tables { get; }

    public LaneTable Integration { get; }

    /// <summary>σ: at least the sum of the sizes of the weights, and of each row of S, exact or rounded.</summary>
    public double RowSum { get; }

    public Disc Node(int index) =>
        Disc.FromDouble(Tables.NodeValues[index]).Widen(Magnitude.FromDouble(Tables.ValueError));

    /// <summary>Γ ≥ Σ w_j g_j for some positive g ≥ 1 + rate |S| g; infinite if none is found.</summary>
    public double Stability(double rate)
    {
        if (!(rate <= MaxRate))
        {
            return double.PositiveInfinity;
        }

        int slot = (int)Math.Ceiling(rate * RatesPerUnit);
        return stability[slot] > 0 ? stability[slot] : stability[slot] = FindStability((double)slot / RatesPerUnit);
    }

    private double FindStability(double rate)
    {
        double[] guess = new double[Nodes],
            image = new double[Nodes];
        Array.Fill(guess, 1);
        for (int round = 0; round < 100; round++)
        {
            UpperBound.Apply(Nodes, sizes, guess, image);
            bool holds = true;
            for (int i = 0; i < Nodes; i++)
            {
                image[i] = (1 + rate * image[i]) * UpperBound.Allowance(2);
                holds &= image[i] <= guess[i];
            }

            if (holds)
            {
                return Weigh(guess);
            }

            for (int i = 0; i < Nodes; i++)
            {
                guess[i] = image[i] + 0.125;
            }
        }

        return double.PositiveInfinity;
    }

    private double Weigh(double[] values)
    {
        double sum = 0;
        for (int j = 0; j < Nodes; j++)
        {
            sum += (Tables.WeightValues[j] + Tables.ValueError) * values[j];
        }

        return sum * UpperBound.Allowance(Nodes + 2);
    }
}
