using System.Globalization;
using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>A coefficient times up to two functions, each of one variable or of the time.</summary>
internal sealed record RandomTerm(Rational Coefficient, RandomTerm.Factor[] Factors)
{
    private const int Time = -1;

    // Each is analytic on the whole real line. The simplest is first.
    private static readonly string[] Functions =
    [
        "{0}",
        "sin({0})",
        "cos({0})",
        "tanh({0})",
        "atan({0})",
        "exp(-{0}^2)",
        "(1/(1+{0}^2))",
        "sqrt(1+{0}^2)",
    ];

    public static Gen<RandomTerm> Generator(int dimension)
    {
        Gen<Factor> factor =
            from function in Gen.OneOf(Gen.Constant(0), Gen.Choose(1, Functions.Length - 1))
            from argument in Gen.Frequency((1, Gen.Constant(Time)), (4, Gen.Choose(0, dimension - 1)))
            select new Factor(function, argument);
        return from coefficient in Eighths.NonZeroUpTo(2)
            from count in Gen.Elements(0, 1, 1, 1, 2, 2)
            from factors in factor.ArrayOf(count)
            select new RandomTerm(coefficient, factors);
    }

    /// <summary>This term in a system that has lost a variable, with another variable in its place.</summary>
    public RandomTerm Without(int variable) =>
        this with
        {
            Factors =
            [
                .. Factors.Select(factor =>
                    factor.Argument >= Math.Max(1, variable) ? factor with { Argument = factor.Argument - 1 } : factor
                ),
            ],
        };

    public IEnumerable<RandomTerm> Shrink() =>
        Factors
            .WithOneRemoved()
            .Concat(Factors.WithOneShrunk(factor => factor.Function > 0 ? [factor with { Function = 0 }] : []))
            .Select(factors => this with { Factors = factors })
            .Concat(
                Eighths.Shrink(Coefficient, value => !value.IsZero).Select(value => this with { Coefficient = value })
            );

    /// <summary>The formula, with a leading sign.</summary>
    public override string ToString()
    {
        Rational size = Rational.Abs(Coefficient);
        IEnumerable<string> factors = Factors.Select(factor =>
            string.Format(
                CultureInfo.InvariantCulture,
                Functions[factor.Function],
                factor.Argument == Time ? "t" : OdeText.Variable(factor.Argument)
            )
        );
        return (Coefficient.Sign < 0 ? "-" : "+")
            + string.Join('*', size == 1 && Factors.Length > 0 ? factors : factors.Prepend(size.ToString()));
    }

    internal readonly record struct Factor(int Function, int Argument);
}
