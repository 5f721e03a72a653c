using Certode.Adjoint.Tests.Soundness;
using Certode.Arbitrary;
using Certode.Equations.Proof.Reader;
using Certode.Galerkin.Tests.Oracles;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>
/// The quantities of docs/internals/proof.md along a known U, by Taylor's method on pieces of the step. Matrices are
/// unscaled.
/// </summary>
internal sealed class StepTruth
{
    private const int Pieces = 6;

    private readonly int size;
    private readonly PlainStep plain;
    private readonly Polynomial[] path;
    private readonly Formula[] jacobian;

    public StepTruth(StepCase drawn, PlainStep plain, Polynomial[] path)
    {
        (size, this.plain, this.path) = (path.Length, plain, path);
        Formula half = (drawn.End - drawn.Start) / 2,
            time = (drawn.End + drawn.Start) / 2 + half * Formula.Time;
        Formula[] state = [.. path.Select(component => component.ToFormula())];
        jacobian =
        [
            .. drawn.Model.Slopes.SelectMany(slope =>
                state.Select((_, column) => half * slope.Derivative(column).Substitute(state, time))
            ),
        ];

        // Each column solves v′ = Av + g: with g = 0 for Φ, a unit vector for ∫Φ dσ, and −R for d.
        Formula Source(int column, int row) =>
            column < size ? 0
            : column < 2 * size ? (column - size == row ? 1 : 0)
            : half * drawn.Model.Slopes[row].Substitute(state, time) - path[row].Derivative().ToFormula();
        Formula[] equations =
        [
            .. from column in Enumerable.Range(0, 2 * size + 1)
            from row in Enumerable.Range(0, size)
            select Source(column, row)
                + Formula.Sum(state.Select((_, k) => jacobian[row * size + k] * Formula.Variable(column * size + k))),
        ];
        Rational[] identity =
        [
            .. equations.Select((_, index) => (Rational)(index < size * size && index % (size + 1) == 0 ? 1 : 0)),
        ];
        var oracle = new TaylorOracle(equations, 72);
        Ball[][] pieces =
        [
            .. Enumerable
                .Range(0, Pieces)
                .Select(piece => oracle.Solve(identity, Position(piece), [Position(piece + 1)]).Single()),
        ];

        (Growth, Integral, Defect) = (new Magnitude[size * size], new Magnitude[size * size], new Ball[size]);
        for (int end = 1; end <= Pieces; end++)
        {
            Ball[] flow = [.. identity[..(size * size)].Select(entry => Ball.FromRational(entry, 128))];
            var integral = new Ball[size * size];
            Raise(Growth, flow);
            for (int piece = end - 1; piece >= 0; piece--)
            {
                Ball[] image = Multiply(flow, pieces[piece]);
                flow = [.. flow.Select((_, index) => image[index % size * size + index / size])];
                integral =
                [
                    .. integral.Select(
                        (sum, index) => sum + Ball.Abs(image[(size + index % size) * size + index / size])
                    ),
                ];
                Defect = end == Pieces ? [.. Defect.Select((sum, row) => sum + image[2 * size * size + row])] : Defect;
                Raise(Growth, flow);
            }

            Raise(Integral, integral);
            Matrix = flow;
        }
    }

    /// <summary>Points of the step, closer together near its ends.</summary>
    public IEnumerable<Ball> Points =>
        Enumerable.Range(0, 25).Select(index => Ball.FromDouble(Math.Cos(Math.PI * index / 24), plain.Bits));

    public Ball[] Matrix { get; }

    /// <summary>At most the largest |Φ(τ, σ)|.</summary>
    public Magnitude[] Growth { get; }

    /// <summary>At most the largest ∫|Φ(τ, σ)| dσ.</summary>
    public Magnitude[] Integral { get; }

    /// <summary>d = −∫Φ(1, τ) R dτ.</summary>
    public Ball[] Defect { get; }

    public Ball[] State(Ball position) =>
        [.. path.Select(component => component.At(position.WithPrecision(plain.Bits)))];

    public Ball[] Residual(Ball position) => plain.Residual(path, position.WithPrecision(plain.Bits));

    public Ball Jacobian(int row, int column, Ball position) =>
        jacobian[row * size + column].Evaluate([], position.WithPrecision(plain.Bits));

    private static Rational Position(int piece) => new(2 * piece - Pieces, Pieces);

    private static void Raise(Magnitude[] largest, Ball[] values)
    {
        for (int index = 0; index < largest.Length; index++)
        {
            largest[index] = Magnitude.Max(largest[index], values[index].LowerMagnitude);
        }
    }

    // A matrix by rows, times columns that stand one after another.
    private Ball[] Multiply(Ball[] matrix, Ball[] columns) =>
        [
            .. columns.Select(
                (_, index) =>
                    Enumerable
                        .Range(0, size)
                        .Aggregate(Ball.Zero, (sum, k) =>
                            sum + matrix[index % size * size + k] * columns[index / size * size + k]
                        )
            ),
        ];
}
