using System.Globalization;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Why a run proved less than was asked.</summary>
internal enum StopKind
{
    Cancelled,

    /// <summary>No next step could be proved.</summary>
    Step,

    /// <summary>The error bound grew too large for the existence check.</summary>
    Tube,

    /// <summary>The run would take too many steps or too much memory.</summary>
    Limit,

    /// <summary>The end was reached with fewer digits than were asked for.</summary>
    Digits,
}

/// <summary>The end of a run that fell short, in words for its user.</summary>
internal sealed record Stop(StopKind Kind, string Reason, string Advice)
{
    /// <summary>A value with fewer proved digits is of little use.</summary>
    public const int UsefulDigits = 4;

    private const string EndEarlier = "End the run before this time, or check the equations and the initial values.";

    public static Stop Cancelled { get; } =
        new(StopKind.Cancelled, "The run was cancelled.", "Run it again and let it finish.");

    public static Stop FixedStep(string? clause) =>
        new(
            StopKind.Step,
            $"A step of the given length cannot be proved{Because(clause)}.",
            "Give a shorter --step, or leave the step to be chosen."
        );

    public static Stop BlowUp(string variable, Magnitude size) =>
        new(
            StopKind.Step,
            $"The solution seems to blow up: {variable} passes 1e{Whole(size.Log10())} while the steps shrink to nothing.",
            EndEarlier
        );

    public static Stop Singularity(string? clause) =>
        new(
            StopKind.Step,
            $"The solution seems to reach a singularity or the edge of the equations' domain{Because(clause)}.",
            EndEarlier
        );

    public static Stop UndefinedStart(string? clause) =>
        new(
            StopKind.Step,
            $"The equations may be undefined at the initial values{Because(clause)}.",
            "Check the equations and the initial values."
        );

    public static Stop MissedFormula(string formula) =>
        new(
            StopKind.Digits,
            $"The values hold at a decimal just past t = {formula}, but are not proved at that time itself: a reset may act there, or the equations may be undefined.",
            "Give that time as a number."
        );

    public static Stop LargeArgument() =>
        new(
            StopKind.Step,
            "A function's argument is too large for the error bounds, which keep 16 digits of the time and the state. Nothing suggests a singularity.",
            "Measure the time, or that variable, from its start, and expand the function: cos(1e20+t) is cos(1e20)*cos(t)-sin(1e20)*sin(t)."
        );

    public static Stop Outgrown(Request request, string? obstacle)
    {
        string reason = obstacle is null
            ? "The error bound has grown too large to prove that the solution goes on."
            : $"The enclosure has grown to the edge of the equations' domain{Because(obstacle)}.";
        return new(
            StopKind.Tube,
            reason,
            request switch
            {
                { HasUncertainInputs: true } => "Narrow the uncertain inputs, or end the run earlier.",
                { Options: { Step: not null, Degree: not null } } =>
                    "Give a shorter --step, a higher --degree or more --precision, or leave them to be chosen.",
                { Options.Precision: not null } =>
                    "Raise --precision, or give --digits instead and the precision is chosen for you.",
                _ => "More digits barely moved this time. End the run earlier, or try a high fixed --precision.",
            }
        );
    }

    public static Stop TooSensitive() =>
        new(
            StopKind.Limit,
            $"Errors grow so fast that the whole run would need more than the limit of {Whole(MarchPlan.MaxBits * 0.30103)} digits.",
            "End the run earlier."
        );

    public static Stop TooManySteps(Request request, double steps) =>
        new(
            StopKind.Limit,
            $"The steps are so short that the run would take more than 1e{Whole(Math.Log10(Math.Min(steps, 1e300)))} of them.",
            request.Options.Degree is null
                ? "End the run earlier. The problem may be very stiff, or oscillate ever faster."
                : "Give a higher --degree or fewer digits, or leave the degree to be chosen."
        );

    public static Stop OutOfRoom(int steps) =>
        new(
            StopKind.Limit,
            $"The record of {Whole(steps)} steps has filled its limit of {Whole(Ledger.MaxBytes >> 30)} GB.",
            "End the run earlier, or allow longer steps."
        );

    public static Stop FewDigits(Request request, string name, int digits) =>
        new(
            StopKind.Digits,
            $"Fewer than {Whole(digits)} digits of {name} could be proved.",
            request.Options is { Step: null, Degree: null }
                ? "Ask for fewer --digits, or try a high fixed --precision."
                : "Give a shorter --step or a higher --degree, ask for fewer --digits, or give --precision to accept what this method proves."
        );

    private static string Because(string? clause) => clause is null ? "" : ": " + clause;

    private static string Whole(double value) => ((long)Math.Floor(value)).ToString(CultureInfo.InvariantCulture);
}
