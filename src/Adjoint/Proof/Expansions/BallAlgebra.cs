using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Expansions;

/// <summary>Balls of so many bits, as coefficients of series.</summary>
internal sealed class BallAlgebra(int bits) : IAlgebra<Ball>
{
    public Ball Whole(int value) => ((Ball)value).WithPrecision(bits);

    public Ball Constant(Tape tape, int index) => tape.Constants(bits)[index];

    public Ball Apply(Operation operation, Ball left, Ball right) => Arithmetic.Apply(operation, left, right);

    public Ball Exprel(Ball value, int order) => Ball.Exprel(value, order);

    public Ball Scale(Ball value, int numerator, int denominator) => value * Whole(numerator) / Whole(denominator);
}
