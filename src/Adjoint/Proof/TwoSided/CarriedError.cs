using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.TwoSided;

/// <summary>
/// Encloses the solution of p₁ = M p₀ + s along a run, as an exact centre and a set around it
/// (docs/internals/dense-and-signed.md, W3).
/// </summary>
[KernelOnly]
internal sealed class CarriedError
{
    public const int Bits = 62;

    private readonly IFrameGuide guide;
    private BigFloat[] centre;
    private ErrorSet? around;

    public CarriedError(Ball[] initial, IFrameGuide guide)
    {
        this.guide = guide;
        centre = Array.ConvertAll(initial, ball => ball.Midpoint);
        around = ErrorSet.Initial(Array.ConvertAll(initial, ball => ball.Radius), new bool[initial.Length]);
    }

    /// <summary>Component c of p; indeterminate once a bound has overflowed.</summary>
    public Ball this[int c] => around is null ? Ball.Indeterminate : new(centre[c], around.Bound[c], Bits);

    /// <param name="step">The step that gives M.</param>
    /// <param name="source">Encloses s. It is overwritten.</param>
    public void Advance(StepBounds step, Ball[] source)
    {
        int size = centre.Length;
        for (int column = 0; column < size; column++)
        {
            Ball value = Ball.Exact(centre[column], Bits);
            for (int row = 0; row < size && !value.IsZero; row++)
            {
                (double midpoint, double radius) = (
                    step.StepMatrix.Midpoint[row * size + column],
                    step.StepMatrix.Radius[row * size + column]
                );
                long shift = step.Scale[row] - step.Scale[column];
                if (midpoint != 0 || radius != 0)
                {
                    source[row] +=
                        new Ball(BigFloat.FromDouble(midpoint, shift), Magnitude.FromDouble(radius, shift), Bits)
                        * value;
                }
            }
        }

        centre = Array.ConvertAll(source, ball => ball.Midpoint);
        around = around?.Map(step.StepMatrix, step.Scale, Array.ConvertAll(source, ball => ball.Radius), guide);
    }
}
