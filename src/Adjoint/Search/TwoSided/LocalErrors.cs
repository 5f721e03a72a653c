using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.TwoSided;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.TwoSided;

/// <summary>Follows each step of a march with a finer run, from which the kernel takes the step's own error.</summary>
internal sealed class LocalErrors(March march, StepController finer) : IStepObserver
{
    // The finer run aims so many bits below the error that it measures.
    private const int FinerBits = 32;
    private double[] hints = [];

    public SignedParts Parts { get; } = new(march.Proved.Origin, march.Plan.Bits, QrFrames.Guide);

    public void Add(ProvedStep step) => Parts.Add(step, Finer(step));

    // Encloses the exact solution from the step's computed start, at its end.
    private Mark? Finer(ProvedStep step)
    {
        // The bound on a step's error lies above the true one by up to about a bit for each order.
        int below = FinerBits + step.Recipe.Method.Order;
        double bits = FinerBits;
        var error = new Magnitude[step.State.Length];
        for (int c = 0; c < error.Length; c++)
        {
            error[c] = Magnitude.Max(
                step.Discretisation[c].ScaleByPowerOfTwo(-below),
                step.Roundoff[c].ScaleByPowerOfTwo(-FinerBits)
            );
            bits =
                error[c].IsZero || step.Range[c].IsZero
                    ? bits
                    : Math.Max(bits, (step.Range[c].UpperMagnitude / error[c]).Log2());
        }

        // Whole multiples of 16, so that the steps share their tables.
        int kept = ((int)Math.Min(bits, step.Recipe.Bits + 2 * FinerBits) + 15) / 16 * 16;
        Ball[] start = Array.ConvertAll(step.State.ToArray(), value => Ball.Exact(value, kept));
        var excursion = new Excursion(
            new ProvedPath(new Origin(march.Request.Problem, step.Start, start), QrFrames.Guide),
            hints
        );
        Mark? end = excursion.AdvanceTo(step.End, Excursion.Goal(kept, error, step.End - step.Start), finer);
        hints = excursion.Hints;
        return end;
    }
}
