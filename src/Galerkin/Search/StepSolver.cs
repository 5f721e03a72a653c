using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Intervals;

namespace Certode.Galerkin.Search;

/// <summary>
/// Finds a step's slopes to any precision by lifting a rough solution two limbs at a time (docs/internals/solver.md). It only
/// guesses: what is proved comes from <see cref="Stages"/>.
/// </summary>
internal sealed class StepSolver(CompiledSystem system, MethodTables tables, ProductWorkspace workspace)
{
    private const int RoundBits = 2 * PackedVector.LimbBits;

    // The correct bits of a rough solution, as a rule.
    private const int RoughBits = 48;

    // A level within so many bits of an aim has met it.
    private const int AimSlack = 4;

    // Two limbs, and a third so small that the matrix product folds it into the second.
    private const double TermRange = 3.4;

    // Up to this precision, the few rounds of a stiff step cost less with the factors of Newton's method than new ones would.
    private const int MostReusingBits = 128;

    // Below this precision F costs no more than its linearisation.
    private const int LeastFollowedBits = 400;

    private readonly int mostRounds = Array.Exists(system.Slopes.Instructions, instruction =>
        instruction.Operation > Operation.Square
    )
        ? 16
        : 6;
    private readonly Stages stages = new(system, tables, workspace);
    private readonly PackedVector[] terms = PackedVector.Registers(system.Dimension, tables.Method.NodeCount);
    private readonly PackedVector[] sums = PackedVector.Registers(system.Dimension, tables.Method.NodeCount);
    private readonly PackedVector[] evaluated = PackedVector.Registers(system.Dimension, tables.Method.NodeCount);
    private readonly ScaledLanes correction = new(system.Dimension, tables.Method.NodeCount);
    private readonly double[] row = new double[tables.Method.NodeCount];
    private LinearResidual? follower;

    // The step in hand. A level counts the bits by which a residual lies below the scale.
    private Linearisation? linear;
    private long[] scale = [];
    private int total;
    private int limbs;
    private int spareBits;
    private int linearisedRounds;
    private long expectedLevel;
    private long? measuredLevel;
    private bool isSettled;

    public MethodTables Tables => tables;

    public RoughSolver Rough { get; } = new(system, tables);

    /// <summary>The limbs that a step with so many working bits needs.</summary>
    public static int LimbsFor(int bits) => PackedVector.LimbsFor(bits + 4);

    /// <summary>The level nearest to this one that whole rounds reach.</summary>
    public static int LevelNear(double level) =>
        RoughBits + RoundBits * (int)Math.Max(0, Math.Round((level - RoughBits) / RoundBits));

    /// <summary>Takes up the step that <see cref="Rough"/> has just solved and differentiated, or returns false.</summary>
    /// <param name="state">Its start.</param>
    /// <param name="span">Its interval.</param>
    /// <param name="scale">The exponent against which each component's residual is measured.</param>
    /// <param name="bits">The bits that will be kept of the next state.</param>
    /// <param name="guardBits">The further bits to work with.</param>
    public bool TryBegin(BigFloat[] state, StepSpan span, long[] scale, int bits, int guardBits)
    {
        this.scale = scale;
        total = bits + guardBits;
        limbs = LimbsFor(total);
        spareBits = Math.Min(guardBits, 4 * RoundBits) / 2;
        linearisedRounds = 1;
        expectedLevel = RoughBits;
        measuredLevel = null;
        isSettled = false;
        linear = Rough.Linearise(scale);
        if (Rough.IsStiff && total <= MostReusingBits)
        {
            linear.ReuseFactors();
        }
        else if (Rough.IsStiff && !linear.TryFactor())
        {
            return false;
        }

        stages.Begin(state, span, limbs);
        for (int c = 0; c < terms.Length; c++)
        {
            terms[c].SetApproximately(Rough.Slopes[c], Rough.Slopes.Exponents[c], 4);
        }

        stages.Add(terms, limbs);
        return true;
    }

    /// <summary>Refines the step in hand to about this level. False if that fails or is cancelled.</summary>
    public bool TryLiftTo(long aim, CancellationToken token)
    {
        while (!isSettled && expectedLevel < aim - AimSlack)
        {
            int wantedRounds = (int)Math.Min((aim - AimSlack - expectedLevel - 1) / RoundBits + 1, mostRounds);
            if (token.IsCancellationRequested || !TryImprove(Math.Min(wantedRounds, RoundsFrom(expectedLevel))))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives the step in hand its true start, which agrees with the one before to about this level, and makes one round.</summary>
    public bool TryMoveStart(BigFloat[] state, int level, CancellationToken token)
    {
        stages.MoveStart(state);
        expectedLevel = Math.Min(expectedLevel, level);
        measuredLevel = null;
        isSettled = false;
        return TryLiftTo(expectedLevel + RoundBits, token);
    }

    /// <summary>About the end of the step in hand, as far as it has been refined.</summary>
    public BigFloat EndSoFar(int component) => stages.EndSoFar(component);

    /// <summary>Refines the step in hand to its full precision; null if that fails or is cancelled.</summary>
    /// <param name="bits">The bits kept of the next state.</param>
    /// <param name="next">The next state, if it is given.</param>
    /// <param name="token">Ends the work early.</param>
    public Step? Finish(int bits, BigFloat[]? next, CancellationToken token) =>
        TryLiftTo(long.MaxValue, token) ? stages.Finish(bits, next) : null;

    /// <summary>
    /// The step last lifted, ending at U(1) less its last Legendre term where that is below the tolerance. A Gauss step leaves all that
    /// it finds of a fast mode in that term, as it vanishes at the nodes, and would hand it on undamped.
    /// </summary>
    /// <param name="step">The step.</param>
    /// <param name="bits">The bits kept of the next state.</param>
    /// <param name="toleranceBits">The tolerance, relative to each component's size.</param>
    /// <param name="floors">The least size of each component.</param>
    public Step Damp(Step step, int bits, int toleranceBits, Magnitude[] floors)
    {
        if (tables.Method.Family != MethodFamily.ContinuousGauss)
        {
            return step;
        }

        BigFloat[] next = step.Next.ToArray();
        for (int c = 0; c < next.Length; c++)
        {
            Disc term = step.LastTerm(c);
            Magnitude tolerance = Magnitude.Max(next[c].UpperMagnitude, floors[c]).ScaleByPowerOfTwo(-toleranceBits);
            if (term.ExcludesZero && term.UpperMagnitude < tolerance)
            {
                next[c] = (Ball.Exact(next[c], bits) - term.ToBall()).Midpoint.Round(bits, out _);
            }
        }

        return stages.EndAt(step, next);
    }

    /// <summary>Evaluates F, and unless the residual is as small as it will get, makes up to so many corrections.</summary>
    private bool TryImprove(int rounds)
    {
        int depth = Math.Min(
            limbs,
            PackedVector.LimbsFor((int)Math.Min(total, expectedLevel) + rounds * RoundBits + spareBits)
        );
        stages.Evaluate(depth, evaluated);
        (long level, long noise) = Measure(evaluated);
        if (depth < limbs && (noise < level + 8 || level >= total))
        {
            expectedLevel = 2 * Math.Max(expectedLevel, Math.Min(level, total));
            return true;
        }

        isSettled = level >= total || noise < level + 3 || level < (measuredLevel ?? -8) + 2;
        measuredLevel = level;
        return isSettled || TryAddCorrections(rounds, level, noise);
    }

    private bool TryAddCorrections(int rounds, long level, long noise)
    {
        if (rounds > linearisedRounds)
        {
            linearisedRounds = rounds;
            follower ??= new LinearResidual(system, stages, new TableProducts(tables, workspace), row.Length);
            follower.Linearise(PackedVector.LimbsFor(rounds * RoundBits + spareBits));
        }

        Array.ForEach(sums, sum => sum.SetZero());
        for (PackedVector[] residuals = evaluated; level < total && noise >= level + 3; residuals = follower.Residuals)
        {
            if (!TryCorrect(residuals, level))
            {
                return false;
            }

            expectedLevel = Math.Max(0, level) + RoundBits;
            if (--rounds == 0 || expectedLevel >= total)
            {
                break;
            }

            follower!.Follow(residuals, terms, PackedVector.LimbsFor((rounds + 1) * RoundBits + spareBits));
            (level, noise) = Measure(follower.Residuals);
        }

        stages.Add(sums, DepthOfSums());
        return true;
    }

    /// <summary>How many bits below the scale the residual and its radius lie.</summary>
    private (long Level, long Noise) Measure(PackedVector[] residuals)
    {
        long level = int.MaxValue,
            noise = int.MaxValue;
        for (int c = 0; c < scale.Length; c++)
        {
            level = Math.Min(level, scale[c] - residuals[c].MidpointMagnitude.Exponent);
            noise = Math.Min(noise, scale[c] - residuals[c].Radius.Exponent);
        }

        return (level, noise);
    }

    /// <summary>The corrections to make before F is evaluated again. The linearised equations can at most double the correct bits.</summary>
    private int RoundsFrom(long level) =>
        total < LeastFollowedBits
            ? 1
            : (int)Math.Clamp(Math.Min(level - 8, total - level + RoundBits) / RoundBits, 1, mostRounds);

    private bool TryCorrect(PackedVector[] residuals, long level)
    {
        for (int c = 0; c < scale.Length; c++)
        {
            long exponent = residuals[c].ToDoubles(row, out _);
            LaneMath.SetMultiple(
                correction[c],
                residuals[c].Limbs == 0 ? 0 : ScaledLanes.Power(exponent - scale[c] + level),
                row
            );
        }

        if (!linear!.TrySolve(correction, (int)Math.Min(RoundBits + 1, total - level + 4)))
        {
            return false;
        }

        for (int c = 0; c < scale.Length; c++)
        {
            double peak = LaneMath.Peak(correction[c]);
            if (peak < ScaledLanes.Power(-3 * RoundBits))
            {
                terms[c].SetZero();
                continue;
            }

            long exponent = scale[c] - level,
                unit = PackedVector.FloorToLimb(Math.ILogB(peak / TermRange) + exponent) - 1;
            terms[c].SetRounded(correction[c], exponent, unit);
            sums[c].Add(terms[c], 2 * mostRounds + 4);
            sums[c].DropRadius();
        }

        return true;
    }

    /// <summary>The limbs of the corrections' integrals that U has room for.</summary>
    private int DepthOfSums()
    {
        long depth = 2;
        for (int c = 0; c < scale.Length; c++)
        {
            long top = PackedVector.FloorToLimb(sums[c].MidpointMagnitude.Exponent - 3);
            depth = sums[c].Limbs == 0 ? depth : Math.Max(depth, limbs - (PackedVector.FloorToLimb(scale[c]) - top));
        }

        return (int)Math.Min(depth, limbs);
    }
}
