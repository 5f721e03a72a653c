using System.Numerics;
using Certode.Arbitrary;

namespace Certode.Studies.Sweeps;

/// <summary>A parameter or initial value, and the exact values that a sweep gives it.</summary>
internal sealed record Variation(string Name, Rational[] Values)
{
    public const int MaxValues = 100_000;

    /// <summary>What may be a slip in the text.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Reads <c>NAME=FROM:STEP:TO</c>, <c>NAME=VALUE</c>, or several of these after one name with commas between.
    /// </summary>
    /// <exception cref="FormatException">The message is a clause on what is wrong.</exception>
    public static Variation Parse(string text)
    {
        if (text.Split('=') is not [var name, var list] || name.Trim().Length == 0)
        {
            throw new FormatException("give NAME=FROM:STEP:TO, such as r=20:0.5:30, or a list such as r=20,24.74,28");
        }

        Rational[] values = [.. list.Split(',').SelectMany(Expand).Distinct().Take(MaxValues + 1)];
        return values.Length <= MaxValues
            ? new(name.Trim(), values) { Warnings = [.. list.Split(',').Select(Doubt).OfType<string>()] }
            : throw new FormatException($"that is more than {MaxValues} values");
    }

    // Python's order is FROM:TO:STEP. Read in ours, such a range has a step longer than itself or, from a negative
    // start as in -10:5:1, a step that misses its end.
    private static string? Doubt(string text)
    {
        if (Array.ConvertAll(text.Split(':'), Number) is not [var from, var step, var to])
        {
            return null;
        }

        Rational steps = (to - from) / step;
        bool fitsPython = !to.IsZero && (step - from) / to is { Sign: > 0, Denominator.IsOne: true };
        bool isDoubtful =
            steps < 1 || (!steps.Denominator.IsOne && fitsPython && Rational.Abs(to) < Rational.Abs(step));
        string outcome = steps < 1 ? $"gives the single value {from}" : $"goes in steps of {step}";
        return isDoubtful
            ? $"{text.Trim()} {outcome}, since the order is FROM:STEP:TO; did you mean {from}:{to}:{step}?"
            : null;
    }

    private static IEnumerable<Rational> Expand(string text) =>
        Array.ConvertAll(text.Split(':'), Number) switch
        {
            [var single] => [single],
            [var from, var step, var to] when !step.IsZero && (to - from).Sign != -step.Sign => Enumerable
                .Range(0, (int)BigInteger.Min(Rational.Floor((to - from) / step), MaxValues) + 1)
                .Select(index => from + step * index),
            [var from, var step, var to] => throw new FormatException(
                $"a step of {step} does not lead from {from} to {to}; the order is FROM:STEP:TO"
            ),
            _ => throw new FormatException($"'{text}' is not FROM:STEP:TO"),
        };

    private static Rational Number(string text) =>
        Rational.Read(text, out Rational value) is { } cause
            ? throw new FormatException($"'{text}' is not a number: {cause}")
            : value;
}
