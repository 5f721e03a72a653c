using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search.Blocks;

namespace Certode.Galerkin.Tests.Solver;

public class StageLuTests
{
    [Theory]
    [InlineData(1, 3, 1)]
    [InlineData(6, 5, 2)]
    [InlineData(9, 24, 7)]
    public void TheSolutionSatisfiesTheStageEquations(int size, int nodes, int sides)
    {
        var random = new Random(size);
        int height = Simd.Pad(nodes);
        double[] Draw(int rows, double factor) =>
            [
                .. Enumerable
                    .Range(0, rows * height)
                    .Select(index => index % height < nodes ? factor * (random.NextDouble() - 0.5) : 0),
            ];
        JacobianEntry[] entries =
        [
            .. from row in Enumerable.Range(0, size)
            from column in Enumerable.Range(0, size)
            where random.Next(3) > 0
            select new JacobianEntry(row, column),
        ];
        double[] integration = Integration(nodes);
        double[] jacobian = Draw(entries.Length, 20);
        double[] residual = Draw(size * sides, 1);
        double[] solution = [.. residual];

        StageLu factors = StageLu.For(size, entries, nodes, integration);
        Assert.True(factors.TryFactor(jacobian));
        factors.Solve(solution, sides);

        LaneMath.AddMultiple(residual, -1, solution);
        foreach ((int entry, (int row, int column)) in entries.Index())
        {
            for (int index = 0; index < sides * nodes * nodes; index++)
            {
                (int side, int i, int j) = (index / nodes / nodes, index / nodes % nodes, index % nodes);
                residual[(row * sides + side) * height + i] +=
                    jacobian[entry * height + i]
                    * integration[i * nodes + j]
                    * solution[(column * sides + side) * height + j];
            }
        }

        Assert.InRange(LaneMath.Peak(residual), 0, 1e-9);
    }

    [Fact]
    public void EqualBlocksShareAnInverseAndOthersDoNot()
    {
        const int Nodes = 8;
        static double[] Solve(params double[] rates)
        {
            JacobianEntry[] entries = [.. rates.Select((_, variable) => new JacobianEntry(variable, variable))];
            StageLu factors = StageLu.For(rates.Length, entries, Nodes, Integration(Nodes));
            Assert.True(factors.TryFactor([.. rates.SelectMany(rate => Enumerable.Repeat(rate, Nodes))]));
            double[] values = [.. Enumerable.Repeat(1.0, rates.Length * Nodes)];
            factors.Solve(values, 1);
            return values;
        }

        double[] rates = [-3, -3, -3, -5, -3];
        Assert.Equal(rates.SelectMany(rate => Solve(rate)), Solve(rates));
    }

    [Fact]
    public void AStarIsEliminatedWithoutFillWhereverItsCentreIs()
    {
        const int Size = 500;
        JacobianEntry[] star =
        [
            .. Enumerable.Range(1, Size - 1).SelectMany(leaf => new JacobianEntry[] { new(0, leaf), new(leaf, 0) }),
        ];
        Assert.Equal(Size + star.Length, new EliminationPlan(Size, star, long.MaxValue).PlaceCount);
    }

    private static double[] Integration(int nodes) =>
        MethodTables.For(new Method(MethodFamily.ContinuousGauss, nodes), 4).IntegrationValues;
}
