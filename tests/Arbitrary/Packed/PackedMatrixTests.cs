using System.Numerics;
using Certode.Arbitrary.Packed;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Arbitrary.Tests.Packed.Sample;

namespace Certode.Arbitrary.Tests.Packed;

public class PackedMatrixTests
{
    [Property(Replay = Seed, MaxTest = 200)]
    public void ProductsEnclose(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int rows = random.Next(1, 36),
            limbs = random.Next(1, 14);
        bool exact = random.Next(2) == 0;
        Sample[] columns = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Draw(random, rows, exact: exact))];
        Sample[] inputs =
        [
            .. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Draw(random, columns.Length, exact: exact)),
        ];
        PackedVector[] outputs = PackedVector.Registers(inputs.Length, rows);
        var matrix = new PackedMatrix(
            rows,
            [.. columns.Select(column => column.Register)],
            exact ? 24 : random.Next(1, 14)
        );
        using var workspace = new ProductWorkspace(1);
        matrix.Multiply([.. inputs.Select(input => input.Register)], outputs, limbs, workspace);
        Magnitude largest = columns.Max(column => column.Register.UpperMagnitude);
        foreach (var (input, output) in inputs.Zip(outputs))
        {
            AssertHolds(output, i =>
                columns.Select((column, j) => column.Points[i] * input.Points[j]).Aggregate((x, y) => x + y)
            );
            if (exact)
                AssertTight(output, largest * input.Register.UpperMagnitude, limbs, 7);
        }
    }

    // Odd digits of full size make any sum that passes 2^53 lose a bit. The longer inputs need carries between passes.
    [Theory]
    [InlineData(1001, 41, (1 << 20) - 1, 1)]
    [InlineData(1001, 41, 15, 2)]
    [InlineData(247, 90, 15, 1)]
    [InlineData(255, 90, 15, 2)]
    [InlineData(4095, 7, (1 << 20) - 1, 1)]
    public void SumsOfTheLargestDigitsAreExact(int columns, int limbs, int leadingDigit, int threads)
    {
        const int Rows = 33;
        BigInteger entry = Digits((1 << 20) - 1, limbs),
            value = Digits(leadingDigit, limbs);
        PackedVector column = new(Rows),
            input = new(columns),
            output = new(Rows);
        column.Set(new Ball(new BigFloat(entry, 0), Magnitude.Zero, 64), limbs);
        input.Set(new Ball(new BigFloat(value, 0), Magnitude.Zero, 64), limbs);
        using var workspace = new ProductWorkspace(threads);
        new PackedMatrix(Rows, [.. Enumerable.Repeat(column, columns)], limbs).Multiply(
            [input],
            [output],
            2 * limbs,
            workspace
        );
        Assert.True(output.Radius.IsZero);
        AssertHolds(output, _ => entry * value * columns);
    }

    [Property(Replay = Seed, MaxTest = 50)]
    public void TablesOfDoublesMultiply(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int rows = random.Next(1, 40),
            columns = random.Next(1, 20),
            vectors = random.Next(1, 8);
        var table = new LaneTable(rows, columns, (i, j) => (i * i) - (7 * j));
        double[] inputs = [.. Enumerable.Range(0, vectors * columns).Select(_ => (double)random.Next(-99, 99))],
            outputs = new double[vectors * table.Stride];
        table.Apply(inputs, columns, outputs, vectors);
        for (int v = 0; v < vectors; v++)
        {
            for (int i = 0; i < rows; i++)
                Assert.Equal(
                    Enumerable.Range(0, columns).Sum(j => ((i * i) - (7 * j)) * inputs[(v * columns) + j]),
                    outputs[(v * table.Stride) + i]
                );
        }
    }

    [Fact]
    public void ATeamRunsEachItemOnceAndPassesOnAFailure()
    {
        using var team = new ThreadTeam(4);
        var runs = new int[9];
        for (int round = 0; round < 2000; round++)
            team.For(runs.Length, i => runs[i]++, share: true);
        Assert.All(runs, count => Assert.Equal(2000, count));
        Assert.Throws<DivideByZeroException>(() => team.For(runs.Length, i => runs[i] /= i, share: true));
    }

    [Fact]
    public void AnErrandAndItsCallerShareTheirLoopsWithoutMixingThem()
    {
        using var team = new ThreadTeam(3);
        for (int round = 0; round < 300; round++)
        {
            int[] own = new int[9];
            int[] sent = new int[7];
            var errand = new Errand(() => Repeat(sent));
            team.Send(errand);
            Repeat(own);
            int expected = team.TryCollect(errand) ? 20 : 0;
            Assert.All(own, count => Assert.Equal(20, count));
            Assert.All(sent, count => Assert.Equal(expected, count));
        }

        var failing = new Errand(() => throw new InvalidOperationException());
        failing.Run();
        Assert.False(team.TryCollect(failing));

        void Repeat(int[] runs)
        {
            for (int loop = 0; loop < 20; loop++)
                team.For(runs.Length, i => runs[i]++, share: true);
        }
    }

    private static BigInteger Digits(int leading, int limbs) =>
        Enumerable.Range(1, limbs - 1).Aggregate((BigInteger)leading, (value, _) => (value << 21) + (1 << 20) - 1);
}
