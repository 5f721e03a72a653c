using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Search;

/// <summary>From a good approximation of an equilibrium or an orbit to a finding with the digits that were asked for.</summary>
internal sealed class InvariantSearch(IInvariant subject, IReadOnlyList<Magnitude> scale, DigitGoal goal)
{
    // The largest multiplier decides stability, and so is followed further than the rest.
    private const int MaxBitsForLargest = 1024;
    private const int MaxBitsForOthers = 256;

    private static readonly DigitGoal SpectrumGoal = new(6);

    private readonly ZeroSearch zeros = new(subject, scale);

    /// <summary>Where the finding has fewer digits than were asked for, a sentence that says so.</summary>
    public string? Shortfall { get; private set; }

    /// <summary>The eigenvalues, with no more care than their six digits need.</summary>
    public static Gershgorin? Eigenvalues(BallMatrix matrix) =>
        BasisSearch.Enclose(matrix, discs => discs.Eigenvalues.All(HasDigits) || (discs.AreApart && IsWide(matrix)));

    /// <summary>The finding; null if no zero is proved at the centre of the parameters.</summary>
    /// <exception cref="NoProofException">A zero is proved there, but the rest of the theorem is not.</exception>
    public Finding? Prove(BallVector point, int lastBits = ZeroSearch.LastBits)
    {
        BallVector ranges = subject.Model.AllDeviations;
        if (zeros.Isolate(point, ranges.Midpoint, lastBits) is not { } zero)
        {
            return null;
        }

        if (ranges.Count > 0)
        {
            return new BranchSearch(subject, scale, zero.Neighbourhood.Precision).Cover(zero);
        }

        zero = zeros.Sharpen(zero, tighter => goal.MissingBits(subject.Unknowns(tighter), scale));
        Finding finding = Classify(zero);
        if (goal.MissingBits(finding.Unknowns, scale) > 0)
        {
            Shortfall = goal.Shortfall;
        }
        else if (!finding.Spectrum.All(IsGood))
        {
            Shortfall =
                $"Fewer than {SpectrumGoal.Digits} digits of some {(subject is Rest ? "eigenvalue" : "multiplier")} could be proved.";
        }

        return finding;
    }

    private static bool IsWide(BallMatrix matrix) =>
        Enumerable
            .Range(0, matrix.Rows)
            .SelectMany(matrix.Row)
            .Any(entry => !entry.ContainsZero && !entry.IsExact && entry.ProvedDigits < 12);

    private static bool HasDigits(Eigenvalue eigenvalue) =>
        (eigenvalue.Modulus.IsExact || !eigenvalue.Modulus.ContainsZero) && IsGood(eigenvalue);

    private static bool IsGood(Eigenvalue eigenvalue)
    {
        Magnitude size = eigenvalue.Modulus.ContainsZero ? Magnitude.One : eigenvalue.Modulus.UpperMagnitude;
        return SpectrumGoal.MissingBits([eigenvalue.Re, eigenvalue.Im, eigenvalue.Modulus], [size, size, size]) == 0;
    }

    private static int BitsWorthSpending(Finding finding)
    {
        if (finding.Spectrum is [var largest, ..] && !HasDigits(largest))
        {
            return MaxBitsForLargest;
        }

        if (!finding.Spectrum.All(IsGood))
        {
            return MaxBitsForLargest;
        }

        return finding.Stability == Stability.Unknown || !finding.Spectrum.All(HasDigits) ? MaxBitsForOthers : 0;
    }

    private Finding Classify(ProvedZero zero)
    {
        Finding finding = subject.Conclude(zero, Eigenvalues);
        for (int bits = MaxBitsForOthers / 2; bits <= BitsWorthSpending(finding); bits *= 2)
        {
            if (bits > zero.Derivative.Precision / 2)
            {
                zero = zeros.WithDerivative(zero, bits);
                finding = zero.Derivative.IsFinite ? subject.Conclude(zero, Eigenvalues) : finding;
            }
        }

        return finding;
    }
}
