using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>
/// The least and the greatest value of a quantity, over all times of a run and all choices of its uncertain inputs.
/// Where a reset keeps one from being reached, it is the infimum or the supremum. A ball is indeterminate where the
/// quantity may be undefined.
/// </summary>
public sealed class CertifiedRange
{
    [KernelOnly]
    internal CertifiedRange(Ball min, Ball max)
    {
        Min = min;
        Max = max;
    }

    /// <summary>
    /// Holds the least value. The quantity is never below this ball, and is at some time no higher than it.
    /// </summary>
    public Ball Min { get; }

    /// <summary>
    /// Holds the greatest value. The quantity is never above this ball, and is at some time no lower than it.
    /// </summary>
    public Ball Max { get; }
}
