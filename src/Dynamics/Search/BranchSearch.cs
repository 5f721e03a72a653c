using System.Globalization;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Search;

/// <summary>Follows a zero across the range of the uncertain parameters, which it halves until each part is proved.</summary>
/// <param name="subject">The equations.</param>
/// <param name="scale">A typical size of each unknown.</param>
/// <param name="centreBits">The precision that proved the zero at the centre of the range.</param>
internal sealed class BranchSearch(IInvariant subject, IReadOnlyList<Magnitude> scale, int centreBits)
{
    private const int MaxOrbitParts = 4096;
    private const int MaxRestParts = 16_384;

    // A part this much narrower than the whole, in one parameter, has met a bifurcation or cannot be afforded.
    private const int MaxHalvings = 16;

    // A proved part is halved so often at most to decide its stability.
    private const int OrbitHalvingsForStability = 4;
    private const int RestHalvingsForStability = 10;
    private const int MaxTightenings = 4;

    // A box this much wider than the zero's linear motion leaves room for the rest.
    private static readonly Magnitude Room = Magnitude.FromDouble(1.5);

    // Parts whose zeros spread over more of the scale than this are halved without a try.
    private static readonly Magnitude WidestSpread = Magnitude.PowerOfTwo(-3);

    private readonly HashSet<Stability> verdicts = [];
    private readonly ZeroSearch zeros = new(subject, scale);

    // Boxes need few digits, and these are the cheapest.
    private readonly int bits = centreBits > ZeroSearch.FirstBits ? centreBits / 2 : 56;
    private Magnitude failedSpread = WidestSpread;
    private int parts;

    public Finding Cover(ProvedZero centre) =>
        Cover(
            subject.Model.AllDeviations.WithPrecision(bits),
            Branch.At(centre.Enclosure.Midpoint, centre.FullDerivative)!,
            subject is Rest ? RestHalvingsForStability : OrbitHalvingsForStability
        );

    private Finding Cover(BallVector ranges, Branch branch, int halvingsForStability)
    {
        Finding? finding = TryPart(ranges, branch);
        // One part that is undecided, or two that disagree, leave the whole undecided.
        if (
            finding is not null
            && (
                finding.Stability != Stability.Unknown
                || halvingsForStability == 0
                || verdicts.Count > 1
                || verdicts.Contains(Stability.Unknown)
            )
        )
        {
            verdicts.Add(finding.Stability);
            return finding;
        }

        int axis = Enumerable.Range(0, ranges.Count).MaxBy(index => Influence(branch, index) * ranges[index].Radius);
        parts++;
        if (
            ranges[axis].Radius <= Magnitude.PowerOfTwo(-MaxHalvings)
            || parts >= (subject is Rest ? MaxRestParts : MaxOrbitParts)
        )
        {
            return finding ?? throw Failure(ranges);
        }

        int left = finding is null ? halvingsForStability : halvingsForStability - 1;
        Finding Half(BallVector half) => Cover(half, Follow(branch, ranges, half), left);
        (BallVector lower, BallVector upper) = Finding.Halves(ranges, axis);
        return Finding.Join(ranges, axis, Half(lower), Half(upper));
    }

    // A parameter that leaves the zero in place may still move its eigenvalues.
    private Magnitude Influence(Branch branch, int parameter) =>
        Newton.Norm(branch.Motion.Column(parameter), scale) + Magnitude.PowerOfTwo(-10);

    private Finding? TryPart(BallVector ranges, Branch branch)
    {
        BallVector motion = branch.Motion * (ranges - ranges.Midpoint);
        Magnitude spread = Newton.Norm(motion, scale);
        if (spread > failedSpread)
        {
            // The limit relaxes, as the branch may be tamer further on.
            failedSpread = Magnitude.Min(failedSpread * Magnitude.FromDouble(1.02), WidestSpread);
            return null;
        }

        int partBits = Math.Max(bits, spread.IsZero ? 0 : (int)Math.Min(32 - spread.Log2(), ZeroSearch.LastBits));
        Magnitude least = spread.ScaleByPowerOfTwo(-4) + Magnitude.PowerOfTwo(-bits / 2);
        Magnitude[] radii =
        [
            .. motion.Select((entry, index) => (entry.UpperMagnitude * Room) + (scale[index] * least)),
        ];
        if (zeros.Inflate(branch.Point.WithPrecision(partBits), radii, ranges, Magnitude.One) is not { } zero)
        {
            failedSpread = Magnitude.Max(spread * Magnitude.FromDouble(0.75), Magnitude.PowerOfTwo(-MaxHalvings));
            return null;
        }

        for (int round = 0; round < MaxTightenings && Overestimates(zero, motion); round++)
        {
            zero = zero.Tighten(partBits, partBits);
        }

        try
        {
            return subject.Conclude(zero, InvariantSearch.Eigenvalues);
        }
        catch (NoProofException) when (ranges.All(range => range.Radius > Magnitude.PowerOfTwo(-MaxHalvings)))
        {
            return null;
        }
    }

    private bool Overestimates(ProvedZero zero, BallVector motion) =>
        Newton.Norm(zero.Enclosure - zero.Enclosure.Midpoint, scale) > Newton.Norm(motion, scale) * Room;

    private Branch Follow(Branch branch, BallVector from, BallVector to)
    {
        BallVector guess = branch.Point + (branch.Motion * (to.Midpoint - from.Midpoint));
        var newton = new Newton(subject, scale)
        {
            Parameters = to.Midpoint,
            MaxIterations = 12,
            MaxHalvings = 4,
        };
        BallVector? point = newton.Converge(guess.WithPrecision(bits), Magnitude.PowerOfTwo(-bits / 3));
        return (point is null ? null : Branch.At(point, newton.Derivative!)) ?? throw Failure(to);
    }

    private NoProofException Failure(BallVector ranges)
    {
        Model model = subject.Model;
        BallVector centre = [.. BallVector.Indeterminate(model.Dimension), .. ranges.Midpoint];
        IEnumerable<string> values = model.UncertainParameters.Select(name =>
            $"{name} = {model.MapOf([model.Meaning(name)]).Value(centre)[0].ToDouble().ToString("G6", CultureInfo.InvariantCulture)}"
        );
        string what = subject is Rest ? "An equilibrium" : "An orbit";
        return new(
            $"{what} was found for the centre of the uncertain parameters, but the proof does not cover their whole range: it fails near {string.Join(", ", values)}. There may be a bifurcation, or the range may be too wide.",
            "Narrow the uncertain parameters."
        );
    }

    /// <summary>About a zero, and its derivative by the parameters.</summary>
    private sealed record Branch(BallVector Point, BallMatrix Motion)
    {
        public static Branch? At(BallVector point, BallMatrix derivative) =>
            Elimination.Approximate(derivative[.., ..point.Count], derivative[.., point.Count..]) is { } motion
                ? new(point, -1 * motion)
                : null;
    }
}
