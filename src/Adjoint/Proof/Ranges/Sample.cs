using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>Proved: for one choice of the inputs, a formula takes a value in this ball at this time.</summary>
internal sealed class Sample
{
    [KernelOnly]
    public Sample(Observable observable, Choice choice, Rational from, Rational time, Ball value)
    {
        Observable = observable;
        Choice = choice;
        From = from;
        Time = time;
        Value = value;
    }

    public Observable Observable { get; }

    public Choice Choice { get; }

    /// <summary>The time of the initial values.</summary>
    public Rational From { get; }

    public Rational Time { get; }

    public Ball Value { get; }

    /// <summary>
    /// The value at a mark, or null unless its origin holds all initial values and the value is finite.
    /// </summary>
    public static Sample? Of(Observable observable, Coverage coverage, Mark mark)
    {
        if (coverage.Origins is not [{ } only] || only != mark.Origin || only.Problem != observable.Problem)
        {
            return null;
        }

        Ball value = new Foothold(mark).Value(observable);
        (Observable whole, Choice choice) = observable.Source ?? (observable, Choice.Centre(observable.Problem));
        return value.IsFinite ? new(whole, choice, only.Time, mark.Time, value) : null;
    }
}
