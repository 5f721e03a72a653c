using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>How far a solve has come.</summary>
public sealed record SolveProgress
{
    internal SolveProgress(string stage, Rational time, double fraction) =>
        (Stage, Time, Fraction) = (stage, time, fraction);

    /// <summary>What is being done, in a few words for people.</summary>
    public string Stage { get; }

    /// <summary>The time reached in this stage.</summary>
    public Rational Time { get; }

    /// <summary>The share of this stage that is done, from 0 to 1.</summary>
    public double Fraction { get; }
}
