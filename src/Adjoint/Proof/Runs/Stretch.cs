using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>Proved: over the whole of one step, each solution from the origin stays in these discs.</summary>
[method: KernelOnly]
internal sealed class Stretch(Origin origin, Rational start, Rational end, Disc[] hull)
{
    public ReadOnlySpan<Disc> Hull => hull;

    public Mark At(Rational time) =>
        (time - start).Sign * (end - time).Sign >= 0
            ? new(origin, time, Array.ConvertAll(hull, disc => disc.ToBall()))
            : throw new ArgumentOutOfRangeException(nameof(time));
}
