using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// The backward pass (docs/internals/certificate.md, D1 to D3), for as many functionals as there are components. Row k
/// of the dual, times 2^exponents[k], is functional k's z in the present step's scaled variables. It is floating; all
/// that it loses is charged.
/// </summary>
[KernelOnly]
internal sealed class DualPass
{
    private readonly int size;
    private readonly long[] exponents;
    private readonly Magnitude[] vector,
        image,
        discretisation,
        roundoff,
        nonlinear;
    private double[] dual,
        spare;

    private DualPass(int size, double[] functionals)
    {
        this.size = size;
        exponents = new long[size];
        (vector, image) = (new Magnitude[size], new Magnitude[size]);
        (discretisation, roundoff, nonlinear) = (new Magnitude[size], new Magnitude[size], new Magnitude[size]);
        (dual, spare) = (functionals, new double[size * size]);
    }

    /// <summary>Bounds ⟨z, e⟩ after so many steps of a ledger, for z each row of a square matrix.</summary>
    /// <param name="ledger">The steps.</param>
    /// <param name="steps">How many of them lead to the error.</param>
    /// <param name="finalBound">The tube's bound on that error.</param>
    /// <param name="functionals">The finite matrix, which is overwritten.</param>
    /// <param name="finalScale">Entry i of each row stands for itself over 2^finalScale[i].</param>
    /// <param name="watcher">Is shown the dual.</param>
    public static ErrorBudget[] Run(
        Ledger ledger,
        int steps,
        Magnitude[] finalBound,
        double[] functionals,
        long[] finalScale,
        IDualWatcher? watcher
    )
    {
        var pass = new DualPass(finalBound.Length, functionals);
        Magnitude[] bound = Rescaling.Down(finalBound, finalScale);
        ReadOnlySpan<long> scale = finalScale;
        for (int step = steps - 1; step >= 0; step--)
        {
            LedgerEntry entry = ledger[step];
            pass.Rescale(scale, entry.Scale, bound);
            watcher?.Pass(entry, pass.dual, pass.exponents);
            pass.StepBack(entry);
            entry.Read(LedgerEntry.Term.StartBound, bound);
            scale = entry.Scale;
        }

        pass.Rescale(scale, scale, bound);
        watcher?.Finish(pass.dual, pass.exponents, scale);
        return pass.Finish(Rescaling.Down(ledger.InitialBound, scale));
    }

    // D3: a dropped part of z is charged against the tube's bound on e here, which is given in the old scale.
    private void Rescale(ReadOnlySpan<long> from, ReadOnlySpan<long> to, Magnitude[] bound)
    {
        long[] shift = Rescaling.Difference(to, from);
        for (int row = 0; row < size; row++)
        {
            Span<double> entries = dual.AsSpan(row * size, size);
            if (!FloatMatrix.IsFinite(entries))
            {
                roundoff[row] = Magnitude.Infinity;
                entries.Clear();
            }

            if (Rescaling.Normalise(entries, 1, shift, vector, out long exponent))
            {
                for (int column = 0; column < size; column++)
                {
                    roundoff[row] += (vector[column] * bound[column]).ScaleByPowerOfTwo(exponents[row] - shift[column]);
                }
            }

            exponents[row] += exponent;
        }
    }

    private void StepBack(LedgerEntry entry)
    {
        entry.Read(LedgerEntry.Term.Discretisation, vector);
        Charge(vector, discretisation);
        entry.Read(LedgerEntry.Term.Roundoff, vector);
        Charge(vector, roundoff);
        entry.Read(LedgerEntry.Term.Nonlinear, vector);
        Charge(vector, nonlinear);

        spare.AsSpan().Clear();
        MatrixKernel.AddProduct(size, dual, entry.Matrix, spare);
        (dual, spare) = (spare, dual);
    }

    // Adds |z|ᵀ × bound to each functional's sum.
    private void Charge(Magnitude[] bound, Magnitude[] sums)
    {
        UpperBound.Apply(size, dual, bound, image);
        for (int row = 0; row < size; row++)
        {
            sums[row] += image[row].ScaleByPowerOfTwo(exponents[row]);
        }
    }

    private ErrorBudget[] Finish(Magnitude[] initialBound)
    {
        var data = new Magnitude[size];
        Charge(initialBound, data);
        var budget = new ErrorBudget[size];
        for (int row = 0; row < size; row++)
        {
            budget[row] = new(data[row], discretisation[row], roundoff[row], nonlinear[row]);
        }

        return budget;
    }
}
