using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Tests.Passes;

/// <summary>Step bounds with chosen matrices and defects, to try the tube and the dual without a solver.</summary>
internal static class MadeUpSteps
{
    public static StepBounds Create(
        IntervalMatrix matrix,
        long[] scale,
        Magnitude[] discretisation,
        Magnitude[] roundoff,
        Rational? length = null,
        Magnitude[] residual = null
    ) =>
        new()
        {
            Start = 0,
            End = length ?? 1,
            Recipe = new(default, 53, 0, scale),
            Scale = scale,
            Next = new BigFloat[scale.Length],
            StepMatrix = matrix,
            Growth = FloatMatrix.Identity(scale.Length),
            GrowthIntegral = [.. FloatMatrix.Identity(scale.Length).Select(entry => 2 * entry)],
            Discretisation = discretisation,
            Roundoff = roundoff,
            Jump = new Ball[scale.Length],
            Residual = residual ?? new Magnitude[scale.Length],
            Range = new Disc[scale.Length],
            Time = Disc.Zero,
            Samples = [],
        };
}
