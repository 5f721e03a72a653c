using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint;

/// <summary>A polynomial U with a proved radius around it, in which the exact solution stays over an interval.</summary>
/// <param name="Span">The interval.</param>
/// <param name="Start">U at its start.</param>
/// <param name="Coefficients">For each component, the Legendre coefficients of U − Start.</param>
/// <param name="Radius">The tube's r.</param>
/// <param name="Limbs">The precision of the coefficients.</param>
internal sealed record DensePiece(
    StepSpan Span,
    BigFloat[] Start,
    PackedVector[][] Coefficients,
    Magnitude[] Radius,
    int Limbs
)
{
    /// <summary>Encloses the solution at some times of the interval, at most as many as the sum has lanes.</summary>
    public void Enclose(ReadOnlySpan<Rational> times, LegendreSum sum, int bits, Span<Ball[]> states)
    {
        int working = (Limbs + 1) * PackedVector.LimbBits;
        var positions = new Ball[sum.Lanes];
        for (int lane = 0; lane < times.Length; lane++)
        {
            positions[lane] = Ball.FromRational((times[lane] - Span.Middle) / Span.Half, working);
            states[lane] = new Ball[Start.Length];
        }

        sum.MoveTo(positions, Limbs + 1);
        for (int c = 0; c < Start.Length; c++)
        {
            PackedVector change = sum.Evaluate(Coefficients[c], Limbs + 1);
            var start = new Ball(Start[c], Radius[c], bits);
            for (int lane = 0; lane < times.Length; lane++)
            {
                states[lane][c] = start + change.Lane(lane, bits);
            }
        }
    }
}
