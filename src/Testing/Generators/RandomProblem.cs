using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>A coupled system of random terms, whose solution has to be certified.</summary>
internal sealed record RandomProblem(RandomProblem.Equation[] Equations, Rational Duration) : IRecipe
{
    public Rational StartTime { get; init; }

    public static Gen<RandomProblem> Generator(int maxDimension) =>
        from dimension in Gen.Choose(1, maxDimension)
        from equations in Equation.Generator(dimension).ArrayOf(dimension)
        from duration in Eighths.Between(0.5m, 2)
        select new RandomProblem(equations, duration)
        {
            StartTime = Clock.StartFor([duration, .. equations.Select(equation => equation.Start)]),
        };

    public TestProblem? Build()
    {
        TestProblem problem = new(
            OdeText.ToProblem(Equations.Select(equation => (equation.Slope, equation.Start)), StartTime, Duration),
            this
        );
        return LooksTame(problem) ? problem : null;
    }

    public IEnumerable<IRecipe> Shrink() =>
        Equations
            .WithOneRemoved()
            .Select((rest, removed) => Array.ConvertAll(rest, equation => equation.Without(removed)))
            .Where(rest => rest.Length > 0)
            .Concat(Equations.WithOneShrunk(equation => equation.Shrink()))
            .Select(equations => this with { Equations = equations })
            .Concat(Eighths.Shrink(Duration, time => time.Sign > 0).Select(time => this with { Duration = time }))
            .Concat(Eighths.Shrink(StartTime, _ => true).Select(time => this with { StartTime = time }));

    // A guess by Euler's method that keeps out solutions near a blow-up. It only selects; the solution is still proved.
    private static bool LooksTame(TestProblem problem)
    {
        const int Steps = 256;
        const double Largest = 4;
        double step = (problem.EndTime - problem.StartTime) / Steps;
        double[] state = problem.InitialValues();
        for (int index = 0; index < Steps; index++)
        {
            double[] slopes = problem.Slopes(problem.StartTime + (index * step), state);
            for (int variable = 0; variable < state.Length; variable++)
            {
                state[variable] += step * slopes[variable];
            }

            if (!Array.TrueForAll(state, value => Math.Abs(value) <= Largest))
            {
                return false;
            }
        }

        return true;
    }

    internal sealed record Equation(RandomTerm[] Terms, Rational Start)
    {
        public string Slope => string.Concat(Terms.AsEnumerable()).TrimStart('+');

        public static Gen<Equation> Generator(int dimension) =>
            from count in Gen.Choose(1, 3)
            from terms in RandomTerm.Generator(dimension).ArrayOf(count)
            from start in Eighths.NonZeroUpTo(1)
            select new Equation(terms, start);

        public Equation Without(int variable) =>
            this with
            {
                Terms = Array.ConvertAll(Terms, term => term.Without(variable)),
            };

        public IEnumerable<Equation> Shrink() =>
            Terms
                .WithOneRemoved()
                .Where(terms => terms.Length > 0)
                .Concat(Terms.WithOneShrunk(term => term.Shrink()))
                .Select(terms => this with { Terms = terms })
                .Concat(Eighths.Shrink(Start, _ => true).Select(start => this with { Start = start }));
    }
}
