using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A time and a choice of the inputs at which a condition is proved to fail.</summary>
public sealed class Witness
{
    [KernelOnly]
    internal Witness(Rational time, NamedValues<string> inputs, Ball difference)
    {
        Time = time;
        Inputs = inputs;
        Difference = difference;
    }

    /// <summary>The exact time. It need not be the first at which the condition fails.</summary>
    public Rational Time { get; }

    /// <summary>
    /// The exact value of each uncertain input, as text that
    /// <see cref="Certode.Equations.Problem.With(string, string)"/> takes.
    /// </summary>
    public NamedValues<string> Inputs { get; }

    /// <summary>Holds the condition's left side minus its right side there.</summary>
    public Ball Difference { get; }

    /// <summary>A clause such as "at t = 1.5 with k=0.9, where the left side minus the right is 0.0123".</summary>
    public override string ToString()
    {
        string inputs =
            Inputs.Count == 0
                ? ""
                : " with " + string.Join(", ", Inputs.Select((value, index) => $"{Inputs.Names[index]}={value}"));
        return $"at t = {Time}{inputs}, where the left side minus the right is {Difference:G6}";
    }
}
