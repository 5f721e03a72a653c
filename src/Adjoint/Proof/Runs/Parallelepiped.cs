using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>The set of all Axes × s with |s| ≤ Extent. The axes are the columns of a finite row-major matrix.</summary>
internal readonly record struct Parallelepiped(double[] Axes, Magnitude[] Extent)
{
    /// <summary>
    /// With coordinate i multiplied by 2^shift[i], this set lies in the result plus the box ± <paramref name="spill"/>
    /// (docs/internals/certificate.md, S1).
    /// </summary>
    public Parallelepiped Rescale(long[] shift, out Magnitude[] spill)
    {
        int size = Extent.Length;
        double[] axes = Axes.AsSpan().ToArray();
        Magnitude[] extent = new Magnitude[size],
            dropped = new Magnitude[size];
        spill = new Magnitude[size];
        for (int column = 0; column < size; column++)
        {
            if (Rescaling.Normalise(axes.AsSpan(column), size, shift, dropped, out long exponent))
            {
                for (int row = 0; row < size; row++)
                {
                    spill[row] += dropped[row] * Extent[column];
                }
            }

            extent[column] = Extent[column].ScaleByPowerOfTwo(exponent);
        }

        return new(axes, extent);
    }

    /// <summary>A box that holds the set.</summary>
    public Magnitude[] Hull() => Radii.Apply(Axes, Extent);
}
