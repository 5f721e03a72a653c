using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Proof.Algebra;
using Certode.Equations;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>Solves, eigenvalues and zeros hold the exact ones, also for wide balls and bad proposals.</summary>
public class AlgebraTests
{
    private static BallMatrix Draw(Random random, int rows, int columns) =>
        new(rows, columns, (_, _) => Exact(Eighths(random, 16)));

    // A matrix of balls that holds this one off its centre.
    private static BallMatrix Blur(Random random, BallMatrix matrix, Magnitude radius) =>
        new(matrix.Rows, matrix.Columns, (i, j) =>
            (matrix[i, j] + (random.Next(-1, 2) * Ball.Exact(radius.ToBigFloat(), 64))).Widen(radius).WithPrecision(128)
        );

    [Property(Replay = Seed)]
    public void ASolveHoldsTheSolution(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(1, 6);
        BallMatrix matrix = Draw(random, size, size) + (12 * BallMatrix.Identity(size));
        BallVector solution = Draw(random, size, 1).Column(0);

        BallVector found = Blur(random, matrix, Magnitude.PowerOfTwo(-random.Next(3, 80))).Solve(matrix * solution);

        Assert.True(found.Contains(solution));
    }

    [Fact]
    public void AMatrixThatMayBeSingularHasNoSolve()
    {
        Assert.Null(BallMatrix.FromRows([1, 2], [2, Ball.Parse("4.1+/-0.2")]).Solve([1, 1]));
        Assert.Null(BallMatrix.FromRows([1, 2], [2, 4]).Solve([0, 0]));
        Assert.Throws<ArgumentException>(() => BallMatrix.Identity(2).Solve([1, 2, 3]));
    }

    [Property(MaxTest = 150, Replay = Seed)]
    public void TheDiscsHoldTheEigenvaluesInAnyBasis(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(2, 6);

        // Triangular with repeated entries, but for a first block that turns by a little or a lot.
        Ball[] diagonal = [.. Enumerable.Range(0, size).Select(_ => Exact(Eighths(random, 3)))];
        diagonal[1] = diagonal[0];
        Ball turn = Exact(Eighths(random, 8)).ScaleByPowerOfTwo(-random.Next(3) * 6);
        BallMatrix above = Draw(random, size, size);
        var form = new BallMatrix(size, size, (i, j) => i == j ? diagonal[i]
            : i + j == 1 ? (j - i) * turn
            : i < j ? above[i, j]
            : 0);
        BallMatrix basis = Draw(random, size, size) + (12 * BallMatrix.Identity(size));
        BallMatrix matrix = Blur(random, basis.Solve(form * basis), Magnitude.PowerOfTwo(-random.Next(4, 100)));
        (Ball, Ball)[] truth =
        [
            (diagonal[0], turn),
            (diagonal[0], -turn),
            .. diagonal.Skip(2).Select(value => (value, Ball.Zero)),
        ];

        Holds(matrix.Eigenvalues(), truth);
        if (Gershgorin.Of(matrix, Draw(random, size, size), Draw(random, size, size)) is { } anyBasis)
        {
            Holds(anyBasis.Eigenvalues, truth);
        }
    }

    [Fact]
    public void DiscsThatMeetShareTheirEigenvalues()
    {
        // The eigenvalues are about 1 and -1: both in the wide disc, and neither in the narrow one about 0.
        Ball half = Ball.Parse("0.5");
        BallMatrix matrix = BallMatrix.FromRows([0, 1, 0], [1, 0, 0], [0, 0, half]);
        BallMatrix identity = BallMatrix.Identity(3);
        Assert.False(Gershgorin.Of(matrix, identity, 0 * identity).AreApart);

        BallMatrix wide = BallMatrix.FromRows([0, half], [-half, Ball.Parse("1+/-4")]);
        Holds(
            Gershgorin.Of(wide, BallMatrix.Identity(2), 0 * BallMatrix.Identity(2)).Eigenvalues,
            [(Value("0.5"), 0), (Value("0.5"), 0)]
        );
        BallMatrix far = BallMatrix.FromRows([0, 1], [-4, 4]);
        Holds(Gershgorin.Of(far, BallMatrix.Identity(2), 0 * BallMatrix.Identity(2)).Eigenvalues, [(2, 0), (2, 0)]);
    }

    [Fact]
    public void TinyAndRepeatedEigenvaluesGetTheirDigits()
    {
        IReadOnlyList<Eigenvalue> graded = BallMatrix.FromRows([1, 1], [1, Value("1+1e-60")]).Eigenvalues();
        Proves(graded[1].Re, "1+1e-60/2-sqrt(1+1e-120/4)", 100);
        Assert.True(graded[1].Im.IsZero);
        Assert.All(BallMatrix.FromRows([0, 1, 0], [0, 0, 1], [-1, -3, -3]).WithPrecision(200).Eigenvalues(), value =>
            Proves(value.Re, "-1", 12)
        );
        Assert.All(BallMatrix.FromRows([0, 1, 0], [0, 0, 1], [1, 0, 0]).Eigenvalues(), value =>
            Proves(value.Modulus, "1", 15)
        );
    }

    [Property(MaxTest = 400, Replay = Seed)]
    public void ABoxThatPassesHoldsExactlyOneZeroForEachParameter(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Expression x = Expression.Symbol("x", false);
        var map = new FormulaMap([(x * x) - Expression.Symbol("p", false)], ["x", "p"], _ => null);
        Ball box = Ball.FromDouble(4 * (random.NextDouble() - 0.5))
            .Widen(Magnitude.FromDouble(Math.Pow(2, 2 - (6 * random.NextDouble()))));
        Ball range = Ball.One.Widen(Magnitude.PowerOfTwo(-random.Next(2, 12)));

        if (ProvedZero.TryProve(map, [box], [range], out _) is { } zero)
        {
            foreach (BigFloat end in new[] { range.LowerBound(64), range.UpperBound(64) })
            {
                Ball root = Ball.Sqrt(Ball.Exact(end, 200));
                Ball inside = Assert.Single([root, -root], box.Overlaps);
                Holds(zero.Enclosure[0], inside);
                Holds(zero.Tighten(100, 100).Enclosure[0], inside);
                Assert.True(zero.Isolation < (2 * root).UpperMagnitude);
            }
        }
    }

    [Fact]
    public void AZeroHasTheDigitsThatWereAskedFor()
    {
        ProvedZero zero = Certified(Prover.Zero(x => [(x[0] * x[0]) - 2, Expression.Sin(x[1])], [1, 3], digits: 200));
        Proves(zero.Enclosure[0], "sqrt(2)", 200);
        Proves(zero.Enclosure[1], "pi", 200);
        Assert.True(zero.Neighbourhood.Contains(zero.Enclosure));
        Refused(Prover.Zero(x => [Expression.Exp(x[0]) + 1], [1]), "no zero");
        Assert.Null(Prover.Zero(x => [x[0] * x[0]], [1]).Proved);
    }

    [Fact]
    public void AFormulaHasNoDerivativeWhereItJumpsBendsOrEnds()
    {
        static bool IsSmooth(string formula, string box) =>
            new Model(Ode($"x'={formula}")).Field.Derivative([Ball.Parse(box)]).IsFinite;

        Assert.True(IsSmooth("abs(x)+ln(x)+flr(x)+atan2(x,-1)", "0.5+/-0.25"));
        Assert.False(IsSmooth("abs(x)", "0+/-0.25"));
        Assert.False(IsSmooth("flr(x)", "1.25+/-0.25"));
        Assert.False(IsSmooth("atan2(x,-1)", "0+/-0.25"));
        Assert.False(IsSmooth("ln(x)", "-1+/-0.25"));
    }
}
