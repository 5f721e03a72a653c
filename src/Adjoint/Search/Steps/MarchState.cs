using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Steps;

/// <summary>All that one step hands to the next, so that a run can go on from a stored copy.</summary>
/// <param name="Time">The mesh point.</param>
/// <param name="State">The exact state there.</param>
/// <param name="Scale">The last step's scale; empty before the first.</param>
/// <param name="Hints">The step control's memory. Any values are sound.</param>
internal sealed record MarchState(Rational Time, BigFloat[] State, long[] Scale, double[] Hints)
{
    public static MarchState Begin(Rational time, BigFloat[] state) => new(time, state, [], []);

    public static MarchState After(ProvedStep step, double[] hints) =>
        new(step.End, step.Next.ToArray(), step.Scale.ToArray(), hints);
}
