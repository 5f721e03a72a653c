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
    /// Whether the value is taken at the event just after <see cref="Time"/> instead, which makes it no witness.
    /// </summary>
    public bool IsAtEvent { get; private init; }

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

    /// <summary>
    /// The value at the first event of the crossing that a path has ended at; null as for <see cref="Of"/>, or if there
    /// is none.
    /// </summary>
    public static Sample? AtEvent(Observable observable, Coverage coverage, ProvedPath path, int bits)
    {
        Mark last = path.Here(bits);
        return
            path.Beyond is [_, { } point, ..]
            && Of(observable, coverage, last) is { } before
            && observable.Enclose(point, new Foothold(last).Bits) is { IsFinite: true } value
            ? new(before.Observable, before.Choice, before.From, before.Time, value) { IsAtEvent = true }
            : null;
    }
}
