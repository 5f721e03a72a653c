using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Reader;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>A random polynomial change of coordinates x = H(y), made of shears so that its inverse is known.</summary>
internal sealed class Coordinates
{
    private readonly (int Target, int Source, Rational Weight, bool IsSquare)[] shears;
    private readonly Rational[] offset;

    public Coordinates(Random random, int size)
    {
        offset = [.. Enumerable.Range(0, size).Select(_ => Eighths(random, 8))];
        shears = new (int, int, Rational, bool)[size + 1];
        for (int index = 0; index < shears.Length; index++)
        {
            int target = random.Next(size);
            shears[index] = (target, (target + random.Next(1, size)) % size, Eighths(random, 4), index == 0);
        }
    }

    /// <summary>The equations x' = field(x) in the new coordinates, from about a point that is given in the old ones.</summary>
    public Problem Transform(Func<Expression[], Expression[]> field, double[] start) =>
        Problem.Create(
            (_, y) => Pull(field, [.. y.Zip(offset, (value, shift) => value + shift)], 0),
            [.. ToNew(start).Select(value => (Expression)Math.Round(value, 6))]
        );

    public Ball[] ToOld(IEnumerable<Ball> point)
    {
        Ball[] x = [.. point.Zip(offset, (value, shift) => value + Exact(shift))];
        foreach ((int target, int source, Rational weight, bool isSquare) in shears)
        {
            x[target] += Exact(weight) * x[source] * (isSquare ? x[source] : 1);
        }

        return x;
    }

    private Expression[] Pull(Func<Expression[], Expression[]> field, Expression[] y, int next)
    {
        if (next == shears.Length)
        {
            return field(y);
        }

        (int target, int source, Rational weight, bool isSquare) = shears[next];
        Expression[] x = [.. y];
        x[target] += weight * y[source] * (isSquare ? y[source] : 1);
        Expression[] slopes = Pull(field, x, next + 1);
        slopes[target] -= weight * slopes[source] * (isSquare ? 2 * y[source] : 1);
        return slopes;
    }

    private IEnumerable<double> ToNew(double[] point)
    {
        double[] y = [.. point];
        foreach ((int target, int source, Rational weight, bool isSquare) in shears.Reverse())
        {
            y[target] -= weight.ToDouble() * y[source] * (isSquare ? y[source] : 1);
        }

        return y.Zip(offset, (value, shift) => value - shift.ToDouble());
    }
}
