using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;

namespace Certode.Dynamics.Search;

/// <summary>How far balls are from some digits, by the rule that a solve uses for its values.</summary>
internal readonly record struct DigitGoal(int Digits)
{
    // Sixteen times better than asked leaves room for printing in decimal.
    private double Bits => MarchPlan.BitsFor(Digits) + 4;

    public string Shortfall => $"Fewer than {Digits} digits could be proved.";

    /// <exception cref="ArgumentException">The digits are out of range.</exception>
    public static DigitGoal Checked(int digits) =>
        digits is >= 1 and <= SolveOptions.MaxDigits
            ? new(digits)
            : throw new ArgumentException($"The digits must be from 1 to {SolveOptions.MaxDigits}, not {digits}.");

    /// <summary>The further bits that a value needs. One that may be zero is held to twice the digits, of its size if that is below 1.</summary>
    public double MissingBits(Ball value, Magnitude size)
    {
        if (value.IsExact)
        {
            return 0;
        }

        double missing = value.ContainsZero
            ? (value.UpperMagnitude / Magnitude.Min(size, Magnitude.One)).Log2() + (2 * Bits)
            : (value.Radius / value.LowerMagnitude).Log2() + Bits;
        return Math.Max(missing, 0);
    }

    /// <summary>The further bits that the worst value needs. Those of unknown sign come last, as they may turn out exact.</summary>
    public double MissingBits(BallVector values, IReadOnlyList<Magnitude> sizes)
    {
        DigitGoal goal = this;
        double Worst(bool mayBeZero) =>
            values
                .Select((value, index) => value.ContainsZero == mayBeZero ? goal.MissingBits(value, sizes[index]) : 0)
                .Max();
        return Worst(mayBeZero: false) is > 0 and double missing ? missing : Worst(mayBeZero: true);
    }
}
