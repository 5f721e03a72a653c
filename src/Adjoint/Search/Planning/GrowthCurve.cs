using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Planning;

/// <summary>Follows one small perturbation along a run, to guess how many bits each stretch of it loses.</summary>
internal sealed class GrowthCurve(int size)
{
    // Growth is steady if so much of the run is known, its middle third lost so many bits, and its last third as many
    // within this factor. Then a pilot would tell little more.
    private const double LeastKnownShare = 0.4;
    private const int LeastSteadyBits = 12;
    private const double SteadyRatio = 1.5;

    // Enough points on an extrapolated line for the precision to fall along it.
    private const int ExtrapolatedPoints = 32;

    // A chaotic run loses more or fewer bits than its pilot, like a random walk: the margins on a loss and on its root.
    private const double LossMargin = 1.01;
    private const double RandomWalkMargin = 0.7;

    // A stair saves at least so many bits, which is most of a limb, and this share of them.
    private const int LeastStairBits = 16;
    private const double LeastStairShare = 1.0 / 128;

    // A step that is lost in the rounding of its position must not limit later ones to nothing.
    private const double ShortestLength = 1e-12;

    private readonly Perturbation perturbation = new(size);
    private readonly List<double> positions = [0];
    private readonly List<double> logarithms = [0];
    private double lowest;
    private double earlierRise;

    /// <summary>The most bits that any stretch so far has lost.</summary>
    public double Rise { get; private set; }

    /// <summary>The most bits that a stretch which ends at the last point has lost.</summary>
    public double FinalLoss => logarithms[^1] - lowest;

    /// <summary>Whether the last step was the one with which <see cref="Rise"/> reached so many bits.</summary>
    public bool HasJustRisenTo(double bits) => earlierRise < bits && Rise >= bits;

    /// <summary>Takes the perturbation through a step that ends at this share of the run.</summary>
    public void Add(ProvedStep step, double position, ToleranceFloors sizes) =>
        Add(perturbation.Advance(step, sizes), position);

    /// <summary>The same for a step that carries a vector of this scale in place.</summary>
    public void Add(long[] scale, Action<double[]> carry, double position, ToleranceFloors sizes) =>
        Add(perturbation.Advance(scale, carry, sizes), position);

    public GrowthCurve Copy()
    {
        var copy = new GrowthCurve(size) { lowest = lowest, Rise = Rise };
        perturbation.CopyTo(copy.perturbation);
        copy.positions.AddRange(positions.Skip(1));
        copy.logarithms.AddRange(logarithms.Skip(1));
        return copy;
    }

    /// <summary>Carries a steady growth on to the end of the run, if that is not far; or returns false.</summary>
    public bool TryExtrapolate()
    {
        double reached = positions[^1];
        double last = logarithms[^1];
        var curve = new Staircase([.. positions], [.. logarithms]);
        double middleThird = curve.At(reached * 2 / 3) - curve.At(reached / 3);
        double lastThird = last - curve.At(reached * 2 / 3);
        if (reached < LeastKnownShare || !IsSteady(middleThird, lastThird))
        {
            return false;
        }

        double loss = 3 * Math.Max(middleThird, lastThird);
        for (int point = 1; point <= ExtrapolatedPoints; point++)
        {
            double ahead = (1 - reached) * point / ExtrapolatedPoints;
            positions.Add(reached + ahead);
            logarithms.Add(last + loss * ahead / reached);
        }

        return true;
    }

    /// <summary>The bits that the start needs beyond those of the end, and the stairs by which they may fall.</summary>
    public (int Extra, Staircase Fall) Plan(int finalBits)
    {
        double[] needs = Needs();
        List<double> starts = [0];
        List<double> falls = [0];
        double level = needs[0];
        for (int index = 1; index < needs.Length; index++)
        {
            double leastStair = Math.Max(LeastStairBits, (finalBits + level) * LeastStairShare);
            if (level - needs[index] >= leastStair)
            {
                level = needs[index];
                starts.Add(positions[index]);
                falls.Add(needs[0] - level);
            }
        }

        // Any value above the limit says "too many", and must fit an int.
        int extra = (int)Math.Min(needs[0], 2 * MarchPlan.MaxBits);
        return (extra, new([.. starts], [.. falls]));
    }

    /// <summary>
    /// The lengths of the steps as shares of the run, each divided by <paramref name="divisor"/>. Past the last there
    /// is no limit.
    /// </summary>
    public Staircase Mesh(int divisor)
    {
        double[] lengths = new double[positions.Count];
        lengths[^1] = 1;
        double previous = 0;
        for (int index = 0; index + 1 < lengths.Length; index++)
        {
            // A step that was cut short to land on a stop says little, so its neighbour speaks for it.
            double length = positions[index + 1] - positions[index];
            double natural = Math.Max(length, previous / 2);
            lengths[index] = Math.Max(natural, ShortestLength) / divisor;
            previous = length;
        }

        return new([.. positions], lengths);
    }

    private void Add(double gain, double position)
    {
        double logarithm = logarithms[^1] + gain;
        lowest = Math.Min(lowest, logarithm);
        earlierRise = Rise;
        Rise = Math.Max(Rise, logarithm - lowest);
        positions.Add(position);
        logarithms.Add(logarithm);
    }

    private static bool IsSteady(double earlier, double later) =>
        earlier >= LeastSteadyBits && later > earlier / SteadyRatio && later < earlier * SteadyRatio;

    // At each point, the most bits that any stretch from there on loses, with the margins.
    private double[] Needs()
    {
        double[] needs = new double[logarithms.Count];
        double highest = double.NegativeInfinity;
        double loss = 0;
        for (int index = needs.Length - 1; index >= 0; index--)
        {
            highest = Math.Max(highest, logarithms[index]);
            loss = Math.Max(loss, highest - logarithms[index]);
            needs[index] = Math.Ceiling(LossMargin * loss + RandomWalkMargin * Math.Sqrt(loss));
        }

        return needs;
    }
}
