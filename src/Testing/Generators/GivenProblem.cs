using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Testing;

/// <summary>A user's problem, of which only the duration shrinks.</summary>
internal sealed record GivenProblem(Problem Problem, Rational Duration, int Halvings = 0) : IRecipe
{
    private const int MaxHalvings = 10;

    public TestProblem Build() =>
        new(
            new(Problem.Name, Problem.VariableDefinitions, Problem.ParameterDefinitions, Problem.AuxiliaryDefinitions)
            {
                StartTime = Problem.StartTime,
                Duration = Duration,
            },
            this
        );

    public IEnumerable<IRecipe> Shrink() =>
        Halvings < MaxHalvings ? [new GivenProblem(Problem, Duration / 2, Halvings + 1)] : [];
}
