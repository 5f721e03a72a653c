using Certode.Arbitrary;

namespace Certode.Dynamics.Proof.Algebra;

/// <summary>The eigenvalues of a matrix, from Gershgorin's discs in a proposed basis (docs/internals/orbits.md, L2 and L3).</summary>
internal sealed class Gershgorin
{
    private const int BalancingSweeps = 8;

    private Gershgorin(BallMatrix matrix, Eigenvalue[] eigenvalues, bool areApart)
    {
        Matrix = matrix;
        Eigenvalues = eigenvalues.AsReadOnly();
        AreApart = areApart;
    }

    public BallMatrix Matrix { get; }

    /// <summary>The eigenvalues of each matrix in <see cref="Matrix"/>, the largest first.</summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; }

    /// <summary>Whether no two discs meet.</summary>
    public bool AreApart { get; }

    /// <summary>The discs in the basis of the columns of re + i im; null unless that is proved to be a basis.</summary>
    public static Gershgorin? Of(BallMatrix matrix, BallMatrix re, BallMatrix im)
    {
        int size = matrix.Rows;
        BallMatrix? similar = re.Beside(-1 * im).Above(im.Beside(re)).Solve((matrix * re).Above(matrix * im));
        if (similar is null)
        {
            return null;
        }

        Circle[] discs = DiscsOf(similar[..size, ..], similar[size.., ..]);
        List<Circle[]> clusters = ClustersOf(discs);
        Eigenvalue[] eigenvalues =
        [
            .. clusters
                .SelectMany(cluster => Enumerable.Repeat(Enclose(cluster, discs), cluster.Length))
                .OrderByDescending(eigenvalue => eigenvalue.Modulus.Midpoint.Round(24, out _))
                .ThenByDescending(eigenvalue => eigenvalue.Im.Midpoint),
        ];
        return new(matrix, eigenvalues, clusters.Count == size);
    }

    private static Circle[] DiscsOf(BallMatrix re, BallMatrix im)
    {
        int[] indices = [.. Enumerable.Range(0, re.Rows)];
        Magnitude Size(int i, int j) => i == j ? Magnitude.Zero : re[i, j].UpperMagnitude + im[i, j].UpperMagnitude;
        Magnitude[][] sizes = [.. indices.Select(i => indices.Select(j => Size(i, j)).ToArray())];
        Balance(sizes);
        return
        [
            .. indices.Select(i => new Circle(
                Ball.Exact(re[i, i].Midpoint, re[i, i].Precision),
                Ball.Exact(im[i, i].Midpoint, im[i, i].Precision),
                Sum(sizes[i]) + re[i, i].Radius + im[i, i].Radius
            )),
        ];
    }

    // Each change divides a row and multiplies its column by one power of two, which keeps the eigenvalues.
    private static void Balance(Magnitude[][] sizes)
    {
        for (int turn = 0; turn < BalancingSweeps * sizes.Length; turn++)
        {
            int k = turn % sizes.Length;
            Magnitude row = Sum(sizes[k]);
            Magnitude column = Sum(sizes.Select(line => line[k]));
            long shift = row.IsZero || column.IsZero ? 0 : (row.Exponent - column.Exponent) / 2;
            for (int j = 0; j < sizes.Length; j++)
            {
                sizes[k][j] = sizes[k][j].ScaleByPowerOfTwo(-shift);
                sizes[j][k] = sizes[j][k].ScaleByPowerOfTwo(shift);
            }
        }
    }

    private static Magnitude Sum(IEnumerable<Magnitude> terms) =>
        terms.Aggregate(Magnitude.Zero, (sum, term) => sum + term);

    private static List<Circle[]> ClustersOf(Circle[] discs)
    {
        List<Circle[]> clusters = [];
        foreach (Circle disc in discs)
        {
            List<Circle[]> met = clusters.FindAll(cluster => Array.Exists(cluster, disc.MayMeet));
            clusters.RemoveAll(met.Contains);
            clusters.Add([disc, .. met.SelectMany(cluster => cluster)]);
        }

        return clusters;
    }

    private static Eigenvalue Enclose(Circle[] cluster, Circle[] all)
    {
        Circle first = cluster[0];
        var mirror = new Circle(first.Re, -first.Im, first.Radius);
        if (cluster.Length == 1 && !Array.Exists(all, other => other != first && mirror.MayMeet(other)))
        {
            Ball real = first.Re.Widen(first.Radius);
            return new(real, Ball.Zero, Ball.Abs(real));
        }

        return cluster.Select(disc => disc.ToEigenvalue()).Aggregate(Eigenvalue.Hull);
    }

    private sealed class Circle(Ball re, Ball im, Magnitude radius)
    {
        public Ball Re => re;

        public Ball Im => im;

        public Magnitude Radius => radius;

        public bool MayMeet(Circle other) =>
            Length(re - other.Re, im - other.Im).LowerMagnitude <= radius + other.Radius;

        public Eigenvalue ToEigenvalue() =>
            new(re.Widen(radius), im.Widen(radius), Ball.Abs(Length(re, im).Widen(radius)));

        private static Ball Length(Ball x, Ball y) => Ball.Sqrt(Ball.Abs(Ball.Square(x) + Ball.Square(y)));
    }
}
