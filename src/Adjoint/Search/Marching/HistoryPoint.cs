using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Search.Marching;

/// <summary>An approximate point of the trajectory, for plots.</summary>
/// <param name="Time">The time.</param>
/// <param name="State">The variables.</param>
/// <param name="Bound">The tube's bound on each variable's error at the end of this point's step.</param>
/// <param name="Lipschitz">The Euclidean norm of Df here.</param>
internal sealed record HistoryPoint(double Time, double[] State, Magnitude[] Bound, double Lipschitz)
{
    /// <summary>The equations that hold here, where they change along the run.</summary>
    public CompiledSystem? System { get; init; }
}
