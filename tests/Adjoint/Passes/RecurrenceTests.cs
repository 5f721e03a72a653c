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
        int size = random.Next(1, 5),
            spread = random.Next(3) * 400;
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
                        random.Next(4) == 0 ? 0 : Math.ScaleB(random.NextDouble() - 0.5, 2 - random.Next(2) * spread)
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
