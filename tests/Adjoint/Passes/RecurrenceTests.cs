using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Intervals;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Adjoint.Tests.Passes;

/// <summary>Both passes against the exact worst case of e ↦ M e + v, for one choice of the matrices.</summary>
[Properties(Replay = "(3,5)", MaxTest = 150)]
public class RecurrenceTests
{
    [Property]
    public void BothPassesBoundTheWorstCase(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        AssertBothPassesBoundTheWorstCase(random, random.Next(1, 5), random.Next(3) * 400, gain: 2);
    }

    // With a small gain the frame is carried through every step, and with a larger one it is renewed now and then.
    [Theory]
    [InlineData(1, -3)]
    [InlineData(2, -2)]
    [InlineData(3, -1)]
    [InlineData(4, -1)]
    [InlineData(5, 0)]
    public void SoTheyDoWhereAFrameIsCarried(int seed, int gain) =>
        AssertBothPassesBoundTheWorstCase(new Random(seed), size: 24, spread: 0, gain);

    // In the second case one pair's errors are so large that they would hide the wrapping of the others.
    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    public void ManyRotationsDoNotWrapInACarriedFrame(int steadyBits)
    {
        const int Size = 24;
        double[] matrix = new double[Size * Size];
        for (int corner = 0; corner < matrix.Length; corner += 2 * (Size + 1))
        {
            (matrix[corner], matrix[corner + 1], matrix[corner + Size], matrix[corner + Size + 1]) = (
                0.6,
                0.8,
                -0.8,
                0.6
            );
        }

        Magnitude[] ones = [.. Enumerable.Repeat(Magnitude.One, Size)];
        (matrix[0], matrix[1], matrix[Size], matrix[Size + 1]) = (1, 0, 0, 1);
        ones[0] = ones[1] = Magnitude.PowerOfTwo(steadyBits);
        ErrorSet errors = ErrorSet.Initial(ones, new bool[Size]);
        for (int step = 0; step < 200; step++)
        {
            errors = errors.Map(IntervalMatrix.Exact(Size, matrix), new long[Size], ones, QrFrames.Guide);
        }

        Assert.All(errors.Bound[2..], bound => Assert.InRange(bound.ToDouble(), 250, 2000));
    }

    // The steps leave 3 fl(1/3) − 1 of the first axis, which in doubles is zero.
    [Fact]
    public void WhatAProductRoundsAwayIsKept()
    {
        ErrorSet errors = ErrorSet.Initial([Magnitude.One, .. new Magnitude[23]], new bool[24]);
        foreach (double[] block in new double[][] { [1, 0, 1.0 / 3, 0], [0, 3, 1, 0], [1, -1, 0, 0] })
        {
            double[] matrix = new double[24 * 24];
            (matrix[0], matrix[1], matrix[24], matrix[25]) = (block[0], block[1], block[2], block[3]);
            errors = errors.Map(IntervalMatrix.Exact(24, matrix), new long[24], new Magnitude[24], QrFrames.Guide);
        }

        Assert.InRange(errors.Bound[0].ToDouble(), -Math.FusedMultiplyAdd(3, 1.0 / 3, -1), 1e-13);
    }

    [Fact]
    public void ARotationDoesNotWrap()
    {
        ErrorSet errors = ErrorSet.Initial([Magnitude.One, Magnitude.One], [false, false]);
        for (int step = 0; step < 1000; step++)
        {
            errors = errors.Map(
                IntervalMatrix.Exact(2, [0.6, 0.8, -0.8, 0.6]),
                [0, 0],
                new Magnitude[2],
                QrFrames.Guide
            );
        }

        Assert.All(errors.Bound, bound => Assert.InRange(bound.ToDouble(), 0.99, 1.42));
    }

    [Fact]
    public void ADecayingComponentKeepsItsRelativeErrorBesideASteadyOne()
    {
        ErrorSet errors = ErrorSet.Initial([Magnitude.One, Magnitude.One], [false, false]);
        for (int step = 0; step < 2000; step++)
        {
            errors = errors.Map(
                IntervalMatrix.Exact(2, [0.5, 0, 0.5, 1]),
                [0, 0],
                [Magnitude.Zero, Magnitude.One],
                QrFrames.Guide
            );
        }

        Assert.InRange(errors.Bound[0].Log2(), -2000, -1999);
    }

    [Property]
    public void PackingRoundsUpByLittle(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Magnitude value = Magnitude.FromDouble(
            random.NextDouble(),
            random.NextInt64(-1L << 49, 1L << 49) >> random.Next(50)
        );
        Assert.InRange(LedgerEntry.Unpack(LedgerEntry.Pack(value)), value, value * Magnitude.FromDouble(1.001));
        Assert.All([Magnitude.Zero, Magnitude.Infinity], special =>
            Assert.Equal(special, LedgerEntry.Unpack(LedgerEntry.Pack(special)))
        );
    }

    private static void AssertBothPassesBoundTheWorstCase(Random random, int size, int spread, int gain)
    {
        double looseness = random.Next(2) * 0.01;
        Magnitude[] Radii() =>
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(_ => Magnitude.FromDouble(random.Next(3) * random.NextDouble(), -random.Next(spread + 3))),
            ];

        Magnitude[] initial = Radii();
        ErrorSet errors = ErrorSet.Initial(initial, [.. initial.Select(_ => random.Next(2) == 0)]);
        var ledger = new Ledger(initial);
        List<BigFloat[]> generators = [.. Generators(initial)];
        for (int count = random.Next(1, 7); count > 0; count--)
        {
            long[] scale = [.. initial.Select(_ => (long)random.Next(-spread, spread + 3))];
            double[] midpoint =
            [
                .. Enumerable
                    .Range(0, size * size)
                    .Select(_ =>
                        random.Next(4) == 0 ? 0 : Math.ScaleB(random.NextDouble() - 0.5, gain - random.Next(2) * spread)
                    ),
            ];
            var matrix = new IntervalMatrix(size, midpoint, [.. midpoint.Select(entry => looseness * Math.Abs(entry))]);
            (Magnitude[] discretisation, Magnitude[] roundoff, Magnitude[] nonlinear) = (Radii(), Radii(), Radii());
            ledger.Add(
                MadeUpSteps.Create(matrix, scale, discretisation, roundoff),
                Magnitude.One,
                errors.Bound,
                nonlinear
            );
            errors = errors.Map(
                matrix,
                scale,
                Proof.Runs.Radii.Sum(Proof.Runs.Radii.Sum(discretisation, roundoff), nonlinear),
                QrFrames.Guide
            );

            BigFloat[] member =
            [
                .. midpoint.Select(
                    (entry, index) =>
                        BigFloat
                            .AddExact(
                                BigFloat.FromDouble(entry),
                                BigFloat.FromDouble((2 * random.Next(2) - 1) * matrix.Radius[index])
                            )
                            .ScaleByPowerOfTwo(scale[index / size] - scale[index % size])
                ),
            ];
            generators =
            [
                .. generators.Select(vector => Apply(member, vector)),
                .. new[] { discretisation, roundoff, nonlinear }.SelectMany(Generators),
            ];
        }

        ErrorBudget[] budget = DualPass.Run(
            ledger,
            ledger.Count,
            errors.Bound,
            FloatMatrix.Identity(size),
            new long[size],
            null
        );
        for (int index = 0; index < size; index++)
        {
            BigFloat worst = generators.Select(vector => BigFloat.Abs(vector[index])).Aggregate(BigFloat.AddExact);
            Assert.True(worst <= errors.Bound[index].ToBigFloat());
            Assert.True(worst <= budget[index].Total.ToBigFloat());
            Assert.True(spread > 0 || looseness > 0 || budget[index].Total.ToDouble() <= 1.01 * worst.ToDouble());
        }
    }

    private static IEnumerable<BigFloat[]> Generators(Magnitude[] radii) =>
        radii.Select(
            (radius, axis) => radii.Select((_, index) => index == axis ? radius.ToBigFloat() : BigFloat.Zero).ToArray()
        );

    private static BigFloat[] Apply(BigFloat[] matrix, BigFloat[] vector) =>
        [
            .. vector.Select(
                (_, row) =>
                    vector
                        .Select((entry, column) => matrix[row * vector.Length + column] * entry)
                        .Aggregate(BigFloat.AddExact)
            ),
        ];
}
