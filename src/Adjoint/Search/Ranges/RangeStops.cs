using Certode.Adjoint.Search.Marching;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>Why ranges or assertions fall short, in words for the user.</summary>
internal static class RangeStops
{
    public static Stop NoSurvey { get; } =
        new(
            StopKind.Limit,
            "No bounds could be proved between the reported times.",
            "End the run a little earlier, or narrow the uncertain inputs."
        );

    public static Stop? Undecided(CertifiedAssertion[] verdicts, bool hasUncertainInputs) =>
        Array.Find(verdicts, assertion => assertion.Verdict == AssertionVerdict.Undecided) is not { } open
            ? null
            : new(
                StopKind.Digits,
                $"'{open.Condition}' could be neither proved nor refuted: its two sides may touch, or one may be undefined.",
                hasUncertainInputs
                    ? "Leave more room in the condition, or narrow the uncertain inputs."
                    : "Leave some room in the condition, or ask for more --digits."
            );

    public static Stop FewDigits(string name, int digits) =>
        new(
            StopKind.Digits,
            FormattableString.Invariant($"Fewer than {digits} digits of the range of {name} could be proved."),
            "Ask for fewer --digits."
        );
}
