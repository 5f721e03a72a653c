using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Encloses each step's own error with its sign, and carries it to the end of the march (docs/internals/dense-and-signed.md, W1 to W3).</summary>
internal sealed class LocalErrors : IStepObserver
{
    // The finer run aims so many bits below the error that it measures.
    private const int FinerBits = 32;

    private readonly March march;
    private readonly Stepper finer;
    private BigFloat[] state;
    private double[] hints = [];

    public LocalErrors(March march, Stepper finer)
    {
        (this.march, this.finer, state) = (march, finer, march.State.State);
        Ball[] data = march.Request.System.InitialValues(march.Plan.Bits + CarriedError.Bits);
        for (int c = 0; c < data.Length; c++)
        {
            data[c] = Difference(data[c], state[c]);
        }

        (Data, Discretisation, Roundoff) = (new(data), new(new Ball[data.Length]), new(new Ball[data.Length]));
    }

    /// <summary>Like the other two, this is a part of e = exact − computed.</summary>
    public CarriedError Data { get; }

    public CarriedError Discretisation { get; }

    public CarriedError Roundoff { get; }

    /// <summary>About the size of one component's error, while that is small.</summary>
    public Magnitude Linear(int c) => (Data[c] + Discretisation[c] + Roundoff[c]).Midpoint.UpperMagnitude;

    public void Add(StepBounds step)
    {
        int size = state.Length;
        Mark? exact = Finer(step);
        Ball[] discretisation = new Ball[size],
            roundoff = new Ball[size];
        for (int c = 0; c < size; c++)
        {
            // (W1) The step's round-off is a sum, rounded up, of the jump's size and the bound on the unsolved part.
            Ball unsolved =
                Ball.Exact(step.Roundoff[c].ToBigFloat(), CarriedError.Bits)
                - Ball.Exact(step.Jump[c].UpperMagnitude.ToBigFloat(), CarriedError.Bits);
            roundoff[c] = step.Jump[c].WithPrecision(CarriedError.Bits).Widen(unsolved.UpperMagnitude);

            // (W2)
            discretisation[c] = exact is null
                ? Ball.Indeterminate
                : Difference(new(exact.State[c], exact.Bound[c], exact.Bits), step.Next[c]) - roundoff[c];
        }

        Data.Advance(step, new Ball[size]);
        Discretisation.Advance(step, discretisation);
        Roundoff.Advance(step, roundoff);
        state = step.Next;
    }

    private static Ball Difference(Ball exact, BigFloat computed) =>
        (exact - Ball.Exact(computed, exact.Precision)).WithPrecision(CarriedError.Bits);

    // Encloses the exact solution from the step's computed start, at its end.
    private Mark? Finer(StepBounds step)
    {
        // The bound on a step's error lies above the true one by up to about a bit for each order.
        int below = FinerBits + step.Recipe.Method.Order;
        double bits = FinerBits;
        var error = new Magnitude[state.Length];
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
        var excursion = new Excursion(
            march.Request.System,
            new(step.Start, state, new Magnitude[state.Length], 0, kept),
            hints
        );
        Mark? end = excursion.AdvanceTo(step.End, Excursion.Goal(kept, error, step.End - step.Start), finer);
        hints = excursion.Hints;
        return end;
    }
}
