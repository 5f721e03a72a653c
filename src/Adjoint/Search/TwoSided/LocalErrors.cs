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

    // Its precision is a whole multiple of this, so that the steps share their tables.
    private const int BitsStride = 16;

    private double[] hints = [];

    public SignedParts Parts { get; } = new(march.Proved.Origin, march.Plan.Bits, QrFrames.Guide);

    public void Add(ProvedStep step) => Parts.Add(step, Finer(step));

    // The error that the finer run may make in each component.
    private static Magnitude[] AllowedErrors(ProvedStep step)
    {
        // The bound on a step's error lies above the true one by up to about a bit for each order.
        int below = FinerBits + step.Recipe.Method.Order;
        var allowed = new Magnitude[step.State.Length];
        for (int c = 0; c < allowed.Length; c++)
        {
            allowed[c] = Magnitude.Max(
                step.Discretisation[c].ScaleByPowerOfTwo(-below),
                step.Roundoff[c].ScaleByPowerOfTwo(-FinerBits)
            );
        }

        return allowed;
    }

    private static int BitsFor(ProvedStep step, Magnitude[] allowed)
    {
        double needed = FinerBits;
        for (int c = 0; c < allowed.Length; c++)
        {
            if (!allowed[c].IsZero && !step.Range[c].IsZero)
            {
                needed = Math.Max(needed, (step.Range[c].UpperMagnitude / allowed[c]).Log2());
            }
        }

        // A step that happens to be nearly exact would ask for any number of bits.
        int bits = (int)Math.Min(needed, step.Recipe.Bits + 2 * FinerBits);
        return (bits + BitsStride - 1) / BitsStride * BitsStride;
    }

    // Encloses the exact solution from the step's computed start, at its end.
    private Mark? Finer(ProvedStep step)
    {
        Magnitude[] allowed = AllowedErrors(step);
        int bits = BitsFor(step, allowed);
        Ball[] start = Array.ConvertAll(step.State.ToArray(), value => Ball.Exact(value, bits));
        var origin = new Origin(march.Request.Problem, step.Start, start);
        var excursion = new Excursion(new ProvedPath(origin, QrFrames.Guide), hints);
        Mark? end = excursion.AdvanceTo(step.End, Excursion.Goal(bits, allowed, step.End - step.Start), finer);
        hints = excursion.Hints;
        return end;
    }
}
