using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A condition that was to hold throughout a run, and what is proved of it.</summary>
public sealed class CertifiedAssertion
{
    [KernelOnly]
    internal CertifiedAssertion(string condition, AssertionVerdict verdict, Witness? witness)
    {
        Condition = condition;
        Verdict = verdict;
        Witness = witness;
    }

    /// <summary>The condition, as it was given.</summary>
    public string Condition { get; }

    /// <summary>What is proved.</summary>
    public AssertionVerdict Verdict { get; }

    /// <summary>Where the condition fails, if it is refuted; otherwise null.</summary>
    public Witness? Witness { get; }
}
