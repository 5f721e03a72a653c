using Certode.Adjoint.Search.Dense;
using Certode.Arbitrary;

namespace Certode.Adjoint;

public sealed partial class Certificate
{
    private DenseOutput? dense;

    internal DenseOutput Dense => LazyInitializer.EnsureInitialized(ref dense, () => new(this));

    /// <summary>
    /// Encloses the solution at any time from <see cref="From"/> to <see cref="Reached"/>, about as tightly as at the
    /// mesh points beside it. The run is repeated once, up to the latest time asked for; each call then costs a partial
    /// step.
    /// </summary>
    /// <exception cref="ArgumentException">The time lies outside the certified run.</exception>
    public CertifiedPoint At(Rational time) => At([time])[0];

    /// <summary>
    /// As <see cref="At(Rational)"/>, for many times in any order. Times inside one step share its work.
    /// </summary>
    /// <param name="times">The times.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>A point for each time, in the order given.</returns>
    /// <exception cref="ArgumentException">A time lies outside the certified run.</exception>
    public IReadOnlyList<CertifiedPoint> At(IEnumerable<Rational> times, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(times);
        return Dense.At([.. times], cancellationToken);
    }
}
