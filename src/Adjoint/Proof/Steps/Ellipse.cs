using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>A Bernstein ellipse, given by its exact semi-minor axis (docs/internals/proof.md, P3). The axis 0 gives [−1, 1].</summary>
internal sealed class Ellipse
{
    private MagnitudeRows? legendre;

    public Ellipse(double minor)
    {
        if (!(minor >= 0 && double.IsFinite(minor)))
        {
            throw new ArgumentOutOfRangeException(nameof(minor));
        }

        Minor = minor;
        Disc axis = Disc.FromDouble(minor),
            major = Disc.Sqrt(Disc.One + axis * axis);
        Major = minor == 0 ? 1 : major.UpperMagnitude.ToDouble();
        InverseParameter = Disc.Reciprocal(major + axis).UpperMagnitude;
        LogParameter = -InverseParameter.Log2();
    }

    public double Minor { get; }

    /// <summary>At least the semi-major axis a.</summary>
    public double Major { get; }

    /// <summary>At least 1/ρ, where ρ is the sum of the semi-axes.</summary>
    public Magnitude InverseParameter { get; }

    /// <summary>About log2 ρ, for guesses.</summary>
    public double LogParameter { get; }

    /// <summary>At least the sum of ρ^−k over k = first, first + stride, and so on.</summary>
    public Magnitude Tail(int first, int stride) =>
        Magnitude.Pow(InverseParameter, first)
        / Magnitude.SubtractDown(Magnitude.One, Magnitude.Pow(InverseParameter, stride));

    /// <summary>(P3) At least P_k(Major), which bounds |P_k| on the ellipse, for each k below the count.</summary>
    [KernelOnly]
    public MagnitudeRows Legendre(int count)
    {
        if (legendre is null || legendre.Length < count)
        {
            legendre = new MagnitudeRows(1, count);
            Magnitude value = Magnitude.One;
            double ratio = Major;
            for (int k = 1; k <= count; k++)
            {
                legendre[0, k - 1] = value;
                value *= Magnitude.FromDouble(ratio);
                ratio = Minor == 0 ? 1 : ((2 * k + 1) * Major - k / ratio) / (k + 1) * UpperBound.Allowance(6);
            }
        }

        return legendre;
    }
}
