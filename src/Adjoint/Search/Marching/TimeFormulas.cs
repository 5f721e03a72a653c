using System.Numerics;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Chooses for each time that is a formula a decimal just past it, which a run can land on.</summary>
internal sealed class TimeFormulas(Rational from, SolveOptions options)
{
    // A value that may be zero is held to twice the digits, and its slope may be far above 1.
    private const int SpareDecimals = 10;
    private const int GuardBits = 128;

    private readonly Dictionary<Rational, string> formulas = new(options.ExactTimes);
    private readonly int decimals =
        (2 * Math.Clamp(options.Digits ?? options.Precision ?? SolveOptions.DefaultDigits, 1, SolveOptions.MaxDigits))
        + SpareDecimals;

    /// <summary>The formula that each chosen decimal stands in for.</summary>
    public IReadOnlyDictionary<Rational, string> Formulas => formulas;

    /// <summary>The value of a formula that works out to a fraction; otherwise null.</summary>
    public static Rational? FractionOf(string formula) =>
        Rational.TryParse(formula, out Rational number) ? number : Read(formula).Fraction;

    /// <summary>The formula's value if that is a fraction, and otherwise its stand-in.</summary>
    public Rational Add(string formula)
    {
        if (Rational.TryParse(formula, out Rational number))
        {
            return number;
        }

        ExactTime time = Read(formula);
        if (time.Fraction is { } fraction)
        {
            return fraction;
        }

        Rational standIn = StandIn(formula, time);
        formulas.TryAdd(standIn, formula.Trim());
        return standIn;
    }

    /// <summary>The start plus each multiple of a length, up to the end.</summary>
    public IEnumerable<Rational> AddMultiples(string length, Rational to)
    {
        Ball step = Read(length).Enclose(GuardBits);
        if (Ball.Greater(step, Ball.Zero) != true)
        {
            throw new ArgumentException(
                $"The distance between reported times must be positive, but {length} may not be."
            );
        }

        Rational span = Rational.Abs(to - from);
        BigInteger count = Rational.Floor(span / step.LowerBound(GuardBits).ToRational());
        if (count > SolveOptions.MaxPoints)
        {
            throw new ArgumentException(
                $"That would report more than {SolveOptions.MaxPoints} times; report less often."
            );
        }

        string start = from.IsZero ? (to < from ? "-" : "") : $"{from}{(to < from ? '-' : '+')}";
        string factor = length.Trim().All(char.IsAsciiLetter) ? length.Trim() : $"({length.Trim()})";
        string Multiple(int index) =>
            index == 1 && start == ""
                ? length
                : FormattableString.Invariant($"{start}{(index == 1 ? "" : $"{index}*")}{factor}");
        return
        [
            .. Enumerable
                .Range(1, (int)count)
                .Select(index => Add(Multiple(index)))
                .Where(time => Rational.Abs(time - from) < span),
        ];
    }

    private static ExactTime Read(string formula)
    {
        try
        {
            var time = new ExactTime(formula);
            return time.Enclose(GuardBits).IsFinite ? time : throw new ProblemException($"{formula} may be undefined");
        }
        catch (ProblemException failure)
        {
            throw new ArgumentException(
                $"A time must be a number or a constant formula such as 2*pi, but {failure.Cause}."
            );
        }
    }

    private Rational StandIn(string formula, ExactTime time)
    {
        const double MaxDecades = 300;
        int bits = MarchPlan.BitsFor(decimals + (int)MaxDecades) + GuardBits;
        Ball value = time.Enclose(bits);
        Ball elapsed = value - Ball.FromRational(from, bits);
        if (!elapsed.IsFinite || elapsed.ContainsZero || Math.Abs(elapsed.UpperMagnitude.Log10()) > MaxDecades)
        {
            throw new ArgumentException(
                $"The time {formula} is too close to the start, or too far from it; give it as a number."
            );
        }

        int places = decimals + (int)Math.Max(0, -elapsed.UpperMagnitude.Log10());
        BigInteger scale = BigInteger.Pow(10, places);
        return elapsed.Midpoint.Sign > 0
            ? new(Rational.Ceiling(value.UpperBound(bits).ToRational() * scale) + 1, scale)
            : new(Rational.Floor(value.LowerBound(bits).ToRational() * scale) - 1, scale);
    }
}
