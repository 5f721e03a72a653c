using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Testing;

/// <summary>Turns generated equations into a problem.</summary>
internal static class OdeText
{
    public static string Variable(int index) => index < 4 ? "xyzw"[index].ToString() : $"u{index + 1}";

    public static Problem ToProblem(
        IEnumerable<(string Slope, Rational Start)> equations,
        Rational startTime,
        Rational duration
    ) =>
        Problem.Parse(
            string.Concat(
                equations.Select(
                    (equation, index) =>
                        $"{Variable(index)}'={Clock.Shift(equation.Slope, startTime)}\ninit {Variable(index)}={equation.Start}\n"
                )
            ) + $"@ t0={startTime}, total={duration}\n",
            "generated"
        );
}
