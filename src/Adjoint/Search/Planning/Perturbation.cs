using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// One small change of the state, carried through the steps' matrices and measured against typical sizes.
/// </summary>
internal sealed class Perturbation(int size)
{
    // A little of every component is mixed in, so that the fastest direction is found even where nothing couples to it.
    private const double SeedShare = 1e-9;

    // Multiples of the golden ratio give each component a seed of its own, which no symmetry of the model can cancel.
    private const double SeedSpacing = 0.6180339887;

    // These limits keep the entries and their ratios within the range of doubles.
    private const int MaxShift = 300;
    private const double SmallestUnit = 1e-100;
    private const double LargestUnit = 1e100;

    private readonly double[] direction = new double[size];
    private readonly double[] image = new double[size];
    private readonly long[] scale = new long[size];

    /// <summary>Passes through a step, and returns the bits by which it grew; zero if that is not finite.</summary>
    public double Advance(ProvedStep step, ToleranceFloors sizes) =>
        Advance(step.Scale, _ => Multiply(step.MatrixMidpoint), sizes);

    /// <summary>The same for a step that carries a vector of this scale in place.</summary>
    public double Advance(ReadOnlySpan<long> newScale, Action<double[]> carry, ToleranceFloors sizes)
    {
        Rescale(newScale);
        Reseed(sizes);
        double before = Norm(sizes);
        carry(direction);
        double gain = Math.Log2(Norm(sizes) / before);
        return double.IsFinite(gain) ? gain : 0;
    }

    public void CopyTo(Perturbation other)
    {
        direction.CopyTo(other.direction, 0);
        scale.CopyTo(other.scale, 0);
    }

    private void Rescale(ReadOnlySpan<long> newScale)
    {
        for (int index = 0; index < size; index++)
        {
            int shift = (int)Math.Clamp(scale[index] - newScale[index], -MaxShift, MaxShift);
            direction[index] = Math.ScaleB(direction[index], shift);
        }

        newScale.CopyTo(scale);
    }

    // Brings the norm back to about 1, or starts afresh if the direction is lost.
    private void Reseed(ToleranceFloors sizes)
    {
        double norm = Norm(sizes);
        bool isUsable = norm is > 0 and < double.PositiveInfinity;
        for (int index = 0; index < size; index++)
        {
            double seed = (1 + index * SeedSpacing % 1) * Unit(index, sizes);
            direction[index] = isUsable ? direction[index] / norm + SeedShare * seed : seed;
        }
    }

    private void Multiply(ReadOnlySpan<double> matrix)
    {
        for (int row = 0; row < size; row++)
        {
            image[row] = 0;
            for (int column = 0; column < size; column++)
            {
                image[row] += matrix[row * size + column] * direction[column];
            }
        }

        image.CopyTo(direction, 0);
    }

    // A component's typical size in scaled variables.
    private double Unit(int index, ToleranceFloors sizes) =>
        Math.Clamp(sizes.Typical(index).ToDouble(scale[index]), SmallestUnit, LargestUnit);

    private double Norm(ToleranceFloors sizes)
    {
        double norm = 0;
        for (int index = 0; index < size; index++)
        {
            norm = Math.Max(norm, Math.Abs(direction[index]) / Unit(index, sizes));
        }

        return norm;
    }
}
