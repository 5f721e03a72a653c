using Certode.Adjoint;
using Certode.Equations;
using FsCheck;

namespace Certode.Testing;

/// <summary>Assertions about a model that must hold at all times and for all its uncertain inputs.</summary>
public static class Throughout
{
    /// <summary>Proves a condition such as <c>x &lt; 4.5</c> for a whole run, in any test framework.</summary>
    /// <param name="problem">The model, whose inputs may be uncertain.</param>
    /// <param name="condition">
    /// A comparison of two formulas of its variables, parameters, auxiliary quantities and t.
    /// </param>
    /// <param name="options">The run; by default to the problem's own end.</param>
    /// <returns>The certificate of the run.</returns>
    /// <exception cref="UnprovedAssertionException">
    /// The condition is refuted or undecided. The message says where or why.
    /// </exception>
    /// <exception cref="ProblemException">The condition cannot be read.</exception>
    public static Certificate Assert(Problem problem, string condition, SolveOptions? options = null)
    {
        Certificate certificate = Solve(problem, condition, options);
        return FailureOf(certificate) is { } failure ? throw new UnprovedAssertionException(failure) : certificate;
    }

    /// <summary>
    /// The same as an FsCheck property, for generated models. It passes only where the condition is proved.
    /// </summary>
    /// <inheritdoc cref="Assert" path="/param"/>
    /// <exception cref="ProblemException">The condition cannot be read.</exception>
    public static Property Holds(Problem problem, string condition, SolveOptions? options = null) =>
        FailureOf(Solve(problem, condition, options)) is { } failure ? Verdict.Failed($"{failure}") : Verdict.Passed;

    private static Certificate Solve(Problem problem, string condition, SolveOptions? options)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return Certifier.Solve(problem, (options ?? new()) with { Assertions = [condition] });
    }

    private static string? FailureOf(Certificate certificate) =>
        certificate.Assertions[0] switch
        {
            { Verdict: AssertionVerdict.Proved } => null,
            { Witness: { } witness } refuted => $"{refuted.Condition} fails {witness}.",
            var open => $"{open.Condition} is not proved. {certificate.Reason} {certificate.Advice}",
        };
}
