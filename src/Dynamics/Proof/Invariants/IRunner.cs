using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Proof;

/// <summary>The search that runs problems from t = 0 for the proofs here. What it hands back is checked.</summary>
internal interface IRunner
{
    /// <summary>What is proved of each problem, up to t = 1 if possible.</summary>
    IReadOnlyList<Theorem?> Solve(IReadOnlyList<Problem> problems, int bits);

    /// <summary>The steps of a run between two times, made so short that each passes a test, if possible.</summary>
    IReadOnlyList<Stretch> Cover(Problem problem, Rational start, Rational end, Predicate<Stretch> isFine, int bits);

    /// <summary>A run that ends just before a condition first becomes true, if that is before a time.</summary>
    ProvedPath RunUntil(Problem problem, Condition condition, Rational limit, int bits);
}
