using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Search.Blocks;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// Guesses Φ(1, τ) by implicit collocation on pieces that grow from the step's end, and has the kernel check the guess.
/// The pieces number about the logarithm of the stiffness. This serves one thread.
/// </summary>
internal sealed class DualGuess
{
    private const int Nodes = ChebyshevRule.Nodes;

    // The last coefficient that is accepted, which leaves M a radius of about 2^-30.
    private const double Tolerance = 1.0 / (1L << 36);

    // Where a fast mode mixes variables, rounding may keep the last coefficient at this multiple of ‖A‖ on a piece.
    private const double Noise = 1.0 / (1L << 48);

    // Below this fourth coefficient no mode is still decaying.
    private const double Calm = 1.0 / (1L << 29);

    // The nodes resolve a decay of up to this rate times a piece's length.
    private const double ResolvedDecay = 7;

    // The natural logarithm of the error aimed at in interpolating A on a piece, against the size of A.
    private const double InterpolationGoal = -25;

    // From this dimension on the pieces are most of a step's cost, and runs have too few steps to feel a wider radius.
    private const int LargeSize = 24;
    private const int LargeSlackBits = 5;

    // A piece may be this much longer where the tolerance has that slack.
    private const double LargeResolvedDecay = 9;

    // Beyond this a step is better made shorter.
    private const int MostAttempts = 400;

    // Keeps a piece's start from vanishing in the rounding of its length.
    private const double MostWidening = 1 << 20;

    // Where J times a diagonal entry of A passes this, the elimination cancels, and its solution is refined once.
    private const double HarmlessMixing = 64;

    // A guess of more rows than are taken at once drops values below this share of 1/|Â|, which rounding would hide.
    private const double Negligible = 1.0 / (1L << 54);

    private readonly Couplings couplings;
    private readonly StageLu factors;
    private readonly DualRows rows;
    private bool refines;

    private DualGuess(Couplings couplings, StageLu factors)
    {
        this.couplings = couplings;
        this.factors = factors;
        Check = new DualCheck(couplings);
        rows = new DualRows(couplings, Check.Piece, factors);
    }

    public DualCheck Check { get; }

    /// <summary>Whether factoring a piece's equations costs no more than solving them for all rows.</summary>
    public bool IsSparse => factors.Operations <= 4L * couplings.Size * couplings.Size * Nodes * Nodes;

    /// <summary>A guesser for this pattern, or null if its factors would cost too much.</summary>
    public static DualGuess? For(Couplings couplings)
    {
        var transposed = new JacobianEntry[couplings.Count];
        for (int entry = 0; entry < transposed.Length; entry++)
        {
            transposed[entry] = new(couplings.Columns[entry], couplings.Rows[entry]);
        }

        return StageLu.For(couplings.Size, transposed, Nodes, DualRule.Integration) is { } factors
            ? new(couplings, factors)
            : null;
    }

    /// <summary>Takes <see cref="Check"/> through the whole step, or returns false.</summary>
    public bool TryCover(LocalBounds local, PieceEllipses ellipses, FlowSampler sampler)
    {
        Check.Begin(local);
        bool isLarge = couplings.Size >= LargeSize;
        double slack = isLarge ? 1 << LargeSlackBits : 1;
        refines = Mixing(local) > HarmlessMixing * slack;
        double widest = ellipses.WidestPiece(InterpolationGoal + Math.Log(slack));
        double width = Math.Min(widest, PowerOfTwoBelow((isLarge ? LargeResolvedDecay : ResolvedDecay) / local.Rate));
        double tolerance = Tolerance * slack;

        double refused = double.PositiveInfinity;
        for (int attempt = 0; attempt < MostAttempts && Check.Distance < 2; attempt++)
        {
            // Pieces end on multiples of their width, so that their sample points recur.
            double start = Check.Distance;
            double end = (Math.Floor(start / width) + 1) * width;
            if (!Check.TryOpen(end, ellipses.For(end - start)) || !factors.TryFactor(Check.Piece.Values))
            {
                return false;
            }

            Tail tail = Solve(end, tolerance, sampler);
            if (Check.Distance == end)
            {
                width = Math.Min(widest, NextWidth(width, end, tail, wasRefused: double.IsFinite(refused)));
                refused = double.PositiveInfinity;
            }
            else if (
                tail.Last < Noise * local.Rate * width + LaneMath.Peak(Check.Piece.Errors)
                && tail.Last > refused / 4
                && width <= start
            )
            {
                tolerance = 4 * tail.Last;
            }
            else
            {
                refused = tail.Last;

                width =
                    width > 4 * start && start > 0
                        ? PowerOfTwoBelow(Math.Sqrt(width * start))
                        : PowerOfTwoBelow(0.75 * (end - start));
            }
        }

        return Check.Distance == 2;
    }

    private double Mixing(LocalBounds local)
    {
        ReadOnlySpan<double> jacobian = local.Field.Bound(local.Field.Segment, withJacobian: true)!.Jacobian;
        double largest = 0;
        for (int entry = 0; entry < couplings.Count; entry++)
        {
            int row = couplings.Rows[entry];
            if (row == couplings.Columns[entry])
            {
                largest = Math.Max(largest, jacobian[entry] * local.GrowthIntegral[row * (couplings.Size + 1)]);
            }
        }

        return largest;
    }

    private static double PowerOfTwoBelow(double value) => Math.ScaleB(1, Math.ILogB(Math.Min(value, 2)));

    /// <summary>Pieces double while a mode decays, and leap to the next mode's time scale once it has.</summary>
    private static double NextWidth(double width, double distance, Tail tail, bool wasRefused)
    {
        if (wasRefused)
        {
            return width;
        }

        // A mode of rate x on [−1, 1] has a fourth coefficient of about x⁴/192.
        double rate = Math.Sqrt(Math.Sqrt(192 * tail.Fourth));
        double widening = tail.Fourth < Calm ? Math.Clamp(ResolvedDecay / 2 / rate, 2, MostWidening) : 2;
        return PowerOfTwoBelow(Math.Min(width, distance) * widening);
    }

    /// <summary>Solves the open piece and hands it over, as far as the last coefficients stay within the tolerance.</summary>
    private Tail Solve(double end, double tolerance, FlowSampler sampler)
    {
        int size = couplings.Size;
        double start = Check.Distance;
        double unit = Math.Max(1, LaneMath.Peak(Check.Current));
        double negligible = size > DualCheck.MostRows ? Negligible / Math.Max(1, LaneMath.Peak(Check.Piece.Sizes)) : 0;
        Tail tail = default;
        for (int first = 0; first < size; first += DualCheck.MostRows)
        {
            rows.Solve(
                Check.Current.Slice(first * size, Math.Min(DualCheck.MostRows, size - first) * size),
                negligible
            );
            if (refines)
            {
                rows.Refine(negligible);
            }

            tail = new Tail(Math.Max(tail.Fourth, rows.Peak(4) / unit), Math.Max(tail.Last, rows.Peak(Nodes) / unit));
            if (!(tail.Last <= tolerance))
            {
                break;
            }

            sampler.Guessed(start, end, Check.Piece, rows, first);
            Check.Take(rows.Coefficients, rows.Count, rows.IsLive);
        }

        return tail;
    }

    /// <summary>The largest coefficients of the degrees 4 and p on a piece.</summary>
    private readonly record struct Tail(double Fourth, double Last);
}
