using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>Discs, as coefficients of series.</summary>
internal sealed class DiscAlgebra : IAlgebra<Disc>
{
    public static DiscAlgebra Instance { get; } = new();

    public Disc Whole(int value) => Disc.FromDouble(value);

    public Disc Constant(Tape tape, int index) => tape.DiscConstants[index];

    public Disc Apply(Operation operation, Disc left, Disc right) => Arithmetic.Apply(operation, left, right);

    public Disc Exprel(Disc value, int order) => Disc.Exprel(value, order);

    public Disc Scale(Disc value, int numerator, int denominator) => value * Whole(numerator) / Whole(denominator);
}
