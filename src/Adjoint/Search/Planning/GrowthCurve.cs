using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Dense;

namespace Certode.Adjoint.Search.Planning;

/// <summary>Follows one small perturbation along a run, to guess how many bits each stretch of it loses.</summary>
internal sealed class GrowthCurve
{
    private readonly List<double> positions = [0],
        logarithms = [0];
    private readonly double[] direction,
        image;
    private readonly long[] scale;
    private double lowest,
        rise;

    public GrowthCurve(int size) => (direction, image, scale) = (new double[size], new double[size], new long[size]);

    /// <summary>The most bits that any stretch so far has lost.</summary>
    public double Rise => rise;

    /// <summary>Takes the perturbation through a step that ends at this share of the run.</summary>
    public void Add(ProvedStep step, double position, ToleranceFloors sizes)
    {
        int size = direction.Length;
        for (int index = 0; index < size; index++)
        {
            direction[index] = Math.ScaleB(
                direction[index],
                (int)Math.Clamp(scale[index] - step.Scale[index], -300, 300)
            );
        }

        // A little of every component is mixed in, so that the fastest direction is found even where nothing couples to it.
        step.Scale.CopyTo(scale);
        double before = Norm(direction, sizes);
        for (int index = 0; index < size; index++)
        {
            double seed = (1 + index * 0.6180339887 % 1) * Unit(index, sizes);
            direction[index] = before is > 0 and < double.PositiveInfinity
                ? direction[index] / before + 1e-9 * seed
                : seed;
        }

        before = Norm(direction, sizes);
        for (int row = 0; row < size; row++)
        {
            image[row] = 0;
            for (int column = 0; column < size; column++)
            {
                image[row] += step.MatrixMidpoint[row * size + column] * direction[column];
            }
        }

        image.CopyTo(direction, 0);
        double gain = Math.Log2(Norm(direction, sizes) / before),
            logarithm = logarithms[^1] + (double.IsFinite(gain) ? gain : 0);
        lowest = Math.Min(lowest, logarithm);
        rise = Math.Max(rise, logarithm - lowest);
        positions.Add(position);
        logarithms.Add(logarithm);
    }

    /// <summary>Carries a steady growth on to the end of the run, if that is not far; or returns false.</summary>
    public bool TryExtrapolate()
    {
        const int Stretches = 32;
        double reached = positions[^1],
            last = logarithms[^1];
        var curve = new Staircase(positions.ToArray(), logarithms.ToArray());
        double early = curve.At(reached * 2 / 3) - curve.At(reached / 3),
            late = last - curve.At(reached * 2 / 3);
        if (!(reached >= 0.4 && early >= 12 && late > early / 1.5 && late < early * 1.5))
        {
            return false;
        }

        for (int stretch = 1; stretch <= Stretches; stretch++)
        {
            double ahead = (1 - reached) * stretch / Stretches;
            positions.Add(reached + ahead);
            logarithms.Add(last + Math.Max(early, late) * 3 * ahead / reached);
        }

        return true;
    }

    /// <summary>
    /// The bits that the start needs beyond those of the end, and by how many the precision may fall along the run.
    /// It falls in stairs, as each precision needs tables of its own.
    /// </summary>
    public (int Extra, Staircase Fall) Plan(int finalBits)
    {
        double[] needs = new double[logarithms.Count];
        double highest = double.NegativeInfinity,
            need = 0;
        for (int index = needs.Length - 1; index >= 0; index--)
        {
            highest = Math.Max(highest, logarithms[index]);
            need = Math.Max(need, highest - logarithms[index]);

            // A chaotic run loses more or fewer bits than its pilot, like a random walk.
            needs[index] = Math.Ceiling(1.01 * need + 0.7 * Math.Sqrt(need));
        }

        List<double> starts = [0],
            falls = [0];
        double level = needs[0];
        for (int index = 1; index < needs.Length; index++)
        {
            if (level - needs[index] >= Math.Max(16, (finalBits + level) / 32))
            {
                level = needs[index];
                starts.Add(positions[index]);
                falls.Add(needs[0] - level);
            }
        }

        return ((int)Math.Min(needs[0], 2 * MarchPlan.MaxBits), new(starts.ToArray(), falls.ToArray()));
    }

    /// <summary>The lengths of the steps as shares of the run, each divided by <paramref name="divisor"/>. Past the last there is no limit.</summary>
    public Staircase Mesh(int divisor)
    {
        double[] lengths = new double[positions.Count];
        lengths[^1] = 1;
        for (int index = 0; index + 1 < lengths.Length; index++)
        {
            // A step that was cut short to land on a stop says little, so its neighbour speaks for it.
            double length = positions[index + 1] - positions[index];
            lengths[index] =
                Math.Max(Math.Max(length, index == 0 ? 0 : (positions[index] - positions[index - 1]) / 2), 1e-12)
                / divisor;
        }

        return new(positions.ToArray(), lengths);
    }

    // A component's typical size in scaled variables.
    private double Unit(int index, ToleranceFloors sizes) =>
        Math.Clamp(sizes.Typical(index).ToDouble(scale[index]), 1e-100, 1e100);

    private double Norm(double[] vector, ToleranceFloors sizes)
    {
        double norm = 0;
        for (int index = 0; index < vector.Length; index++)
        {
            norm = Math.Max(norm, Math.Abs(vector[index]) / Unit(index, sizes));
        }

        return norm;
    }
}
