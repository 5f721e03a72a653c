using Certode.Adjoint.Proof.Expansions;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

/// <summary>
/// Tapes on Taylor models (docs/internals/sets.md, N3). A finite result shows that each operation is analytic on its
/// operands.
/// </summary>
internal static class ModelFunctions
{
    private const int MaxOrder = 32;

    // A series is cut where its tail adds no more than this share to the remainder.
    private const double TailShare = 0.125;

    // The argument's reach as a share of the radius on which Cauchy's estimate is taken. Each 1 − share is exact.
    private static readonly double[] Shares = [1.0 / 65536, 1.0 / 256, 1.0 / 16, 0.25, 0.5, 0.75];

    public static TaylorModel[] Evaluate(this Tape tape, IReadOnlyList<TaylorModel> state, TaylorModel time)
    {
        var results = new TaylorModel[tape.Instructions.Length];
        for (int index = 0; index < results.Length; index++)
        {
            (Operation operation, int left, int right) = tape.Instructions[index];
            results[index] = operation switch
            {
                Operation.Constant => time.Space.Constant(tape.DiscConstants[left]),
                Operation.Variable => state[left],
                Operation.Time => time,
                _ => Apply(operation, results[left], results[right]),
            };
        }

        return Array.ConvertAll(tape.Outputs, output => results[output]);
    }

    public static TaylorModel Apply(Operation operation, TaylorModel x, TaylorModel y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Negate => -x,
            Operation.Square => x * x,
            Operation.Atan2 => Angle(x, y),
            _ => Compose(
                x,
                disc => Arithmetic.Apply(operation, disc, disc),
                line => SeriesFunctions.Apply(operation, line, line)
            ),
        };

    public static TaylorModel Exprel(TaylorModel x, int order) =>
        Compose(x, disc => Disc.Exprel(disc, order), line => SeriesFunctions.Exprel(line, order));

    /// <summary>A disc that holds every value.</summary>
    public static Disc ToDisc(this TaylorModel x) =>
        x.IsFinite ? Disc.FromParts(x.Centre, x.Reach, 0) : Disc.Indeterminate;

    private static TaylorModel Compose(
        TaylorModel x,
        Func<Disc, Disc> function,
        Func<Series<Disc>, Series<Disc>> expand
    )
    {
        TaylorModel plain = x.Space.Constant(function(x.ToDisc()));
        if (!plain.IsFinite || x.Size <= Up.Product(Math.Abs(x.Centre), 1 + 64 * UpperBound.Unit))
        {
            return plain;
        }

        double[] tails = Array.ConvertAll(Shares, share => FirstTail(x, function, share));
        Series<Disc> taylor = expand(
            Series<Disc>.Polynomial(DiscAlgebra.Instance, Disc.FromDouble(x.Centre), Disc.One)
        );
        TaylorModel offset = x - x.Space.Constant(x.Centre);
        TaylorModel power = offset;
        TaylorModel sum = x.Space.Constant(taylor[0]);
        for (int order = 1; ; order++)
        {
            sum += power * x.Space.Constant(taylor[order]);
            double tail = double.PositiveInfinity;
            for (int index = 0; index < tails.Length; index++)
            {
                tails[index] = Up.Product(tails[index], Shares[index]);
                tail = tails[index] < tail ? tails[index] : tail;
            }

            if (order == MaxOrder || !(tail > TailShare * sum.Remainder && double.IsFinite(tail)))
            {
                TaylorModel expanded = sum.Widen(tail);
                return expanded.IsFinite && expanded.Remainder < plain.Remainder ? expanded : plain;
            }

            power *= offset;
        }
    }

    // Cauchy's bound on the terms from the first on: M q / (1 − q), where M bounds the function's distance from a
    // constant.
    private static double FirstTail(TaylorModel x, Func<Disc, Disc> function, double share)
    {
        Disc image = function(Disc.FromParts(x.Centre, Directed.DivideUp(x.Reach, share), 0));
        return Up.Product(image.ToDoubles(0).Radius, Directed.DivideUp(share, 1 - share));
    }

    // The angle of the centre, plus the angle from there.
    private static TaylorModel Angle(TaylorModel y, TaylorModel x)
    {
        ModelSpace space = x.Space;
        TaylorModel plain = space.Constant(Disc.Atan2(y.ToDisc(), x.ToDisc()));
        if (!plain.IsFinite)
        {
            return plain;
        }

        TaylorModel along = space.Constant(x.Centre) * x + space.Constant(y.Centre) * y;
        TaylorModel across = space.Constant(x.Centre) * y - space.Constant(y.Centre) * x;
        TaylorModel tangent = across * Apply(Operation.Reciprocal, along, along);
        TaylorModel angle =
            space.Constant(Disc.Atan2(Disc.FromDouble(y.Centre), Disc.FromDouble(x.Centre)))
            + Apply(Operation.Atan, tangent, tangent);
        return along.ToDisc().IsPositive && angle.IsFinite && angle.Remainder < plain.Remainder ? angle : plain;
    }
}
