using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics.Search;

/// <summary>Chooses the boxes and precisions with which a zero is proved, and then tightened.</summary>
/// <param name="map">The equations.</param>
/// <param name="scale">A typical size of each unknown.</param>
internal sealed class ZeroSearch(IMap map, IReadOnlyList<Magnitude> scale)
{
    public const int FirstBits = 96;
    public const int LastBits = 768;

    private const int MaxInflations = 3;
    private const int MaxRounds = 40;

    // What a Newton step loses of its doubled accuracy to the curvature of the map.
    private const int CurvatureBits = 24;
    private const int FirstGuardBits = 24;
    private const int MaxGuardBits = 1024;

    private int guardBits = FirstGuardBits;

    /// <summary>The size of each entry, or else of its guess, or else 1.</summary>
    public static Magnitude[] ScaleOf(BallVector point, BallVector guess) =>
        [
            .. point
                .Zip(guess, (x, y) => Magnitude.Max(x.UpperMagnitude, y.UpperMagnitude))
                .Select(size => size.IsZero ? Magnitude.One : size),
        ];

    /// <summary>Proves a zero near a point that is good to about the accuracy of doubles. Each try has a far smaller box.</summary>
    public ProvedZero? Isolate(BallVector point, BallVector parameters, int lastBits = LastBits)
    {
        var newton = new Newton(map, scale) { Parameters = parameters };
        for (int bits = FirstBits; bits <= lastBits; bits *= 2)
        {
            BallVector? centre =
                bits == FirstBits ? point : newton.Converge(point.WithPrecision(bits), Magnitude.PowerOfTwo(-bits / 3));
            if (centre is null)
            {
                return null;
            }

            point = centre;
            Magnitude share = Magnitude.PowerOfTwo(-bits / 3);
            if (
                Inflate(
                    centre.WithPrecision(bits),
                    [.. scale.Select(size => size * share)],
                    parameters,
                    share.Sqrt()
                ) is
                { } zero
            )
            {
                return zero;
            }
        }

        return null;
    }

    /// <summary>Tries a box, and then wider ones that hold its image, while that lies within a share of the scale.</summary>
    public ProvedZero? Inflate(BallVector centre, Magnitude[] radii, BallVector parameters, Magnitude widest)
    {
        for (int round = 0; round < MaxInflations; round++)
        {
            BallVector box = [.. centre.Select((entry, index) => entry.Widen(radii[index]))];
            if (ProvedZero.TryProve(map, box, parameters, out BallVector image) is { } zero)
            {
                return zero;
            }

            BallVector offset = image - centre;
            if (
                !image.IsFinite
                || Newton.Norm(offset, scale) > widest
                || Newton.Norm(offset, radii) > Magnitude.PowerOfTwo(2) && !parameters.All(ball => ball.IsExact)
            )
            {
                return null;
            }

            radii =
            [
                .. offset.Select(
                    (entry, index) => Magnitude.Max(radii[index], entry.UpperMagnitude * Magnitude.FromDouble(1.25))
                ),
            ];
        }

        return null;
    }

    /// <summary>Takes Newton steps of rising precision until no bits are missing, or more no longer help.</summary>
    public ProvedZero Sharpen(ProvedZero zero, Func<ProvedZero, double> missingBits)
    {
        for (
            int round = 0;
            round < MaxRounds && guardBits <= MaxGuardBits && missingBits(zero) is > 0 and double missing;
            round++
        )
        {
            int accuracy = Accuracy(zero);
            int next = NextAccuracy(accuracy, accuracy + (int)Math.Min(missing + 8, MarchPlan.MaxBits));
            zero = zero.Tighten(next + guardBits, Math.Max(FirstBits, next - accuracy + guardBits));
            if (Accuracy(zero) < next)
            {
                guardBits += Math.Min(next - Accuracy(zero), guardBits) + 4;
            }
        }

        return zero;
    }

    /// <summary>The same zero, with its derivative enclosed to about so many bits.</summary>
    public ProvedZero WithDerivative(ProvedZero zero, int bits) =>
        Sharpen(zero, tighter => bits - Accuracy(tighter)).WithDerivative(bits + guardBits);

    /// <summary>The bits of the worst unknown, as a share of its scale.</summary>
    public int Accuracy(ProvedZero zero) =>
        (int)
            Math.Clamp(
                -zero.Enclosure.Select((entry, index) => entry.Radius / scale[index]).Max().Log2(),
                0,
                2 * MarchPlan.MaxBits
            );

    // Counted down from the goal, so that the last and dearest step does just what is needed.
    private static int NextAccuracy(int accuracy, int goal)
    {
        int reach = Math.Max((2 * accuracy) - CurvatureBits, 2 * CurvatureBits);
        while (goal > reach)
        {
            goal = (goal + CurvatureBits) / 2;
        }

        return Math.Max(goal, accuracy + 8);
    }
}
