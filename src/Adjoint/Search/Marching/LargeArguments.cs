using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Tells a step that fails because its bounds are held in doubles from one that meets a singularity.</summary>
internal static class LargeArguments
{
    // The complex numbers lie within a few roundings of a double. The real ones reach further, to meet any singularity
    // first.
    private const int ComplexBits = 50;
    private const int RealBits = 40;
    private const int Bits = 128;
    private const int LeastExcessBits = 8;

    /// <summary>
    /// Whether the slopes are tame on the real numbers within rounding of a point, but not on such complex ones, as
    /// cos(t) at 1e20.
    /// </summary>
    public static bool AreAt(CompiledSystem system, MarchState point)
    {
        Ball[] Near(int bits) => Array.ConvertAll(point.State, value => Blur(Ball.Exact(value, Bits), bits));
        Ball Around(int bits) => Blur(Ball.FromRational(point.Time, Bits), bits);

        Tape tape = system.Slopes;
        Ball[] real = tape.Evaluate(Near(RealBits), Around(RealBits), Bits);
        Ball[] derivatives = system.Jacobian.Evaluate(Near(RealBits), Around(RealBits), Bits);
        if (!real.Concat(derivatives).All(value => value.IsFinite))
        {
            return false;
        }

        var complex = new Disc[real.Length];
        Disc[] state = Array.ConvertAll(Near(ComplexBits), Disc.FromBall);
        tape.Evaluate(state, Disc.FromBall(Around(ComplexBits)), new Disc[tape.Instructions.Length], complex);
        return complex.Zip(real, IsFarLarger).Contains(true);
    }

    private static bool IsFarLarger(Disc complex, Ball real) =>
        !complex.IsFinite
        || complex.UpperMagnitude
            > Magnitude.Max(real.UpperMagnitude, Magnitude.One).ScaleByPowerOfTwo(LeastExcessBits);

    private static Ball Blur(Ball value, int bits) => value.Widen(value.UpperMagnitude.ScaleByPowerOfTwo(-bits));
}
