using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Stability;

/// <summary>
/// Sums the stability factors along a dual pass, by quadrature on the steps' samples. No bound trusts it.
/// </summary>
internal sealed class StabilityIntegrals(int size) : IDualWatcher
{
    // Scales that lie closer together than this leave the squares of a norm within the range of doubles.
    private const int NarrowSpread = 200;

    private readonly Magnitude[] slopes = new Magnitude[size];
    private readonly Magnitude[] norms = new Magnitude[size];
    private readonly Magnitude[] squares = new Magnitude[size];
    private readonly double[] flow = new double[size * size];
    private readonly double[] jacobian = new double[size * size];
    private readonly double[] inside = new double[size * size];
    private readonly double[] slope = new double[size * size];

    // Where the scales are narrow, dividing by 2^scale is multiplying by factors × 2^-lowest.
    private readonly double[] factors = new double[size];
    private long lowest;
    private bool isNarrow;
    private bool hasBegun;

    /// <summary>The factors of each functional, once the pass has ended.</summary>
    public StabilityFactors[] Factors { get; private set; } = [];

    /// <summary>Adds one step, given the dual at its end.</summary>
    public void Pass(LedgerEntry entry, ReadOnlySpan<double> dual, ReadOnlySpan<long> exponents)
    {
        ReadOnlySpan<long> scale = entry.Scale;
        Prepare(scale);
        Magnitude length = entry.Length;
        for (int sample = 0; sample < entry.SampleCount; sample++)
        {
            double weight = entry.ReadSample(sample, flow, jacobian);
            if (hasBegun || sample < entry.SampleCount - 1)
            {
                AddSample(weight, flow, length, dual, exponents, scale);
                continue;
            }

            var last = new FlowSample(1 - weight, weight, flow, jacobian, new double[size]);
            foreach (FlowSample finer in BoundaryLayer.Resolve([last]))
            {
                AddSample(finer.Weight, finer.Flow, length, dual, exponents, scale);
            }
        }

        hasBegun = true;
    }

    /// <summary>Sets the factors, given the dual at the start of the run.</summary>
    public void Finish(ReadOnlySpan<double> dual, ReadOnlySpan<long> exponents, ReadOnlySpan<long> scale)
    {
        Prepare(scale);
        var result = new StabilityFactors[size];
        for (int row = 0; row < size; row++)
        {
            Magnitude atStart = Norm(dual.Slice(row * size, size), exponents[row], scale);
            result[row] = new(atStart, slopes[row], norms[row], squares[row].Sqrt());
        }

        Factors = result;
    }

    private void AddSample(
        double share,
        double[] sampleFlow,
        Magnitude length,
        ReadOnlySpan<double> dual,
        ReadOnlySpan<long> exponents,
        ReadOnlySpan<long> scale
    )
    {
        Magnitude weight = Magnitude.FromDouble(share);
        Magnitude time = weight * length;
        inside.AsSpan().Clear();
        slope.AsSpan().Clear();
        MatrixKernel.AddProduct(size, dual, sampleFlow, inside);
        MatrixKernel.AddProduct(size, inside, jacobian, slope);
        for (int row = 0; row < size; row++)
        {
            Magnitude norm = Norm(inside.AsSpan(row * size, size), exponents[row], scale);
            Magnitude part = time * norm;
            norms[row] += part;
            squares[row] += part * norm;

            // The Jacobian is the derivative in τ, whose interval has length 2.
            slopes[row] += weight * Norm(slope.AsSpan(row * size, size), exponents[row] + 1, scale);
        }
    }

    private void Prepare(ReadOnlySpan<long> scale)
    {
        lowest = long.MaxValue;
        long highest = long.MinValue;
        foreach (long power in scale)
        {
            lowest = Math.Min(lowest, power);
            highest = Math.Max(highest, power);
        }

        isNarrow = highest - lowest < NarrowSpread;
        for (int index = 0; isNarrow && index < size; index++)
        {
            factors[index] = Math.ScaleB(1, (int)(lowest - scale[index]));
        }
    }

    private Magnitude Norm(ReadOnlySpan<double> row, long exponent, ReadOnlySpan<long> scale)
    {
        if (isNarrow)
        {
            double plain = 0;
            for (int index = 0; index < row.Length; index++)
            {
                double entry = row[index] * factors[index];
                plain += entry * entry;
            }

            return Magnitude.FromDouble(Math.Sqrt(plain), exponent - lowest);
        }

        Magnitude sum = Magnitude.Zero;
        for (int index = 0; index < row.Length; index++)
        {
            Magnitude entry = Magnitude.FromDouble(row[index], exponent - scale[index]);
            sum += entry * entry;
        }

        return sum.Sqrt();
    }
}
