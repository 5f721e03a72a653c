using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>Generators of methods and of problems whose values and rates are near 1.</summary>
internal static class Draw
{
    public static Gen<MethodFamily> Families => Gen.Elements(Enum.GetValues<MethodFamily>());

    /// <summary>Up to three variables, with terms up to the third degree in them and the time.</summary>
    public static Gen<Model> PolynomialModels => Models(size => Terms(Monomials(size), 3));

    /// <summary>The same with a function in each slope. Some of them have a singularity within reach.</summary>
    public static Gen<Model> ElementaryModels =>
        Models(size =>
            from function in Functions(Gen.Frequency((3, Terms(Monomials(size), 2)), (1, Functions(Monomials(size)))))
            from factor in Monomials(size)
            from rest in Terms(Monomials(size), 1)
            select factor * function + rest
        );

    /// <summary>
    /// Polynomial, with the first variable damped at a rate from 10 to 400, and starting near its balance.
    /// </summary>
    public static Gen<Model> StiffModels =>
        from model in PolynomialModels
        from rate in Gen.Elements(10, 40, 150, 400)
        select model with
        {
            Slopes = [model.Slopes[0] - rate * Formula.Variable(0), .. model.Slopes[1..]],
            Initial = [model.Initial[0] / rate, .. model.Initial[1..]],
        };

    /// <summary>The lowest degrees are the likeliest, since they err most.</summary>
    public static Gen<Method> Methods(int highest) =>
        from family in Families
        from degree in Gen.Frequency((2, Gen.Choose(0, 2)), (1, Gen.Choose(0, highest - Method.MinDegree(family))))
        select new Method(family, degree + Method.MinDegree(family));

    /// <summary>Fractions of either sign up to the limit, only some of which are binary numbers.</summary>
    public static Gen<Rational> Numbers(int limit) =>
        from denominator in Gen.Elements(1, 3, 4, 10)
        from numerator in Gen.Choose(1, limit * denominator)
        from sign in Gen.Elements(1, -1)
        select new Rational(sign * numerator, denominator);

    public static Gen<Rational> Fractions(params string[] texts) => Gen.Elements(texts).Select(Rational.Parse);

    private static Gen<Model> Models(Func<int, Gen<Formula>> slopes) =>
        from size in Gen.Choose(1, 3)
        from formulas in slopes(size).ArrayOf(size)
        from initial in Gen.Frequency((7, Numbers(1)), (1, Gen.Constant(Rational.Zero))).ArrayOf(size)
        select new Model(formulas, initial);

    private static Gen<Formula> Monomials(int size) =>
        from coefficient in Numbers(1)
        from degree in Gen.Elements(0, 1, 1, 1, 2, 2, 3)
        from factors in Gen.Frequency(
                (5, Gen.Choose(0, size - 1).Select(Formula.Variable)),
                (1, Gen.Constant(Formula.Time))
            )
            .ArrayOf(degree)
        select factors.Aggregate((Formula)coefficient, (product, factor) => product * factor);

    private static Gen<Formula> Terms(Gen<Formula> terms, int most) =>
        from count in Gen.Choose(1, most)
        from drawn in terms.ArrayOf(count)
        select Formula.Sum(drawn);

    // Each argument is inside the function's domain where it is below 2 in size. The variable keeps it from being a
    // constant.
    private static Gen<Formula> Functions(Gen<Formula> arguments) =>
        from drawn in arguments
        from name in Gen.Elements(
            "1/",
            "sqrt",
            "exp",
            "ln",
            "sin",
            "cos",
            "tan",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
            "^",
            "log10",
            "atan2"
        )
        let x = drawn + new Rational(1, 7) * Formula.Variable(0)
        select name switch
        {
            "1/" or "sqrt" or "ln" => (2 + x).Apply(name),
            "tan" or "asin" or "acos" => (new Rational(1, 2) * x).Apply(name),
            "^" => (new Rational(-2, 3) * (2 + x).Apply("ln")).Apply("exp") with { Spelling = $"({2 + x}^(-2/3))" },
            "log10" => ((2 + x).Apply("ln") / ((Formula)10).Apply("ln")) with { Spelling = $"log10({2 + x})" },
            "atan2" => (2 * (x / (((x * x) + 1).Apply("sqrt") + 1)).Apply("atan")) with { Spelling = $"atan2({x},1)" },
            _ => x.Apply(name),
        };
}
