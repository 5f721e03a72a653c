using Certode.Arbitrary;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Proof;

/// <summary>What holds of an equilibrium or an orbit for each choice of the deviations in <see cref="Ranges"/>.</summary>
internal sealed class Finding
{
    [KernelOnly]
    public Finding(
        IInvariant subject,
        BallVector ranges,
        BallVector unknowns,
        Magnitude isolation,
        IEnumerable<Eigenvalue> spectrum,
        Stability stability
    )
    {
        Subject = subject;
        Ranges = ranges;
        Unknowns = unknowns;
        Isolation = isolation;
        Spectrum = spectrum.ToList().AsReadOnly();
        Stability = stability;
    }

    public IInvariant Subject { get; }

    public BallVector Ranges { get; }

    /// <summary>The state, and after it the period where that is not given.</summary>
    public BallVector Unknowns { get; }

    public Magnitude Isolation { get; }

    public IReadOnlyList<Eigenvalue> Spectrum { get; }

    public Stability Stability { get; }

    /// <summary>The two halves of a box.</summary>
    public static (BallVector Lower, BallVector Upper) Halves(BallVector ranges, int axis)
    {
        Ball whole = ranges[axis];
        Magnitude half = whole.Radius.ScaleByPowerOfTwo(-1);
        BallVector Half(BigFloat offset) =>
            [
                .. ranges[..axis],
                new Ball(BigFloat.AddExact(whole.Midpoint, offset), half, whole.Precision),
                .. ranges[(axis + 1)..],
            ];

        return (Half(-half.ToBigFloat()), Half(half.ToBigFloat()));
    }

    /// <summary>What holds on a box, from what holds on its halves (docs/internals/orbits.md, Z3).</summary>
    public static Finding Join(BallVector ranges, int axis, Finding lower, Finding upper)
    {
        (BallVector below, BallVector above) = Halves(ranges, axis);
        if (lower.Subject != upper.Subject || !lower.Ranges.Contains(below) || !upper.Ranges.Contains(above))
        {
            throw new ArgumentException("The findings do not cover the box.", nameof(ranges));
        }

        return new(
            lower.Subject,
            ranges,
            BallVector.Hull(lower.Unknowns, upper.Unknowns),
            Magnitude.Min(lower.Isolation, upper.Isolation),
            lower.Spectrum.Zip(upper.Spectrum, Eigenvalue.Hull),
            lower.Stability == upper.Stability ? lower.Stability : Stability.Unknown
        );
    }

    /// <summary>The verdict from one growth rate for each eigenvalue, of which a negative one means decay.</summary>
    public static Stability StabilityOf(IReadOnlyList<Ball> rates)
    {
        if (rates.Any(rate => rate.IsPositive))
        {
            return Stability.Unstable;
        }

        return rates.All(rate => rate.IsNegative) ? Stability.Stable : Stability.Unknown;
    }

    /// <summary>The eigenvalues that the search found for this very matrix.</summary>
    public static IReadOnlyList<Eigenvalue> EigenvaluesOf(BallMatrix matrix, Func<BallMatrix, Gershgorin?> search) =>
        search(matrix) is { } discs && discs.Matrix == matrix
            ? discs.Eigenvalues
            : throw new NoProofException("The eigenvalues could not be enclosed.", "Narrow any uncertain parameters.");

    /// <summary>The subject, if this finding is about one of this kind and covers all its parameters.</summary>
    public T Whole<T>()
        where T : IInvariant =>
        Subject is T subject && Ranges.Contains(subject.Model.AllDeviations)
            ? subject
            : throw new InvalidOperationException("The finding is about something else.");
}
