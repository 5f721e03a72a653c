using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>
/// Sources of problems, each with a shrinker. The generated ones are smooth, not stiff, start between −2 and 2, and
/// last at most 2.
/// </summary>
public static class TestProblems
{
    private const int MaxDimension = 10;

    /// <summary>
    /// Linear and nonlinear problems of up to four variables, whose solutions are formulas evaluated in balls.
    /// </summary>
    public static Arbitrary<TestProblem> WithKnownSolutions() =>
        Shrinking(SolvedProblem.Generator.Select(recipe => recipe.Build()));

    /// <summary>Coupled systems of random products of elementary functions, whose solutions are certified.</summary>
    /// <param name="maxDimension">The most variables, from 1 to 10.</param>
    public static Arbitrary<TestProblem> WithCertifiedSolutions(int maxDimension = 3)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxDimension);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxDimension, MaxDimension);
        return Shrinking(
            RandomProblem
                .Generator(maxDimension)
                .Select(recipe => recipe.Build())
                .Where(problem => problem is not null)
                .Select(problem => problem!)
        );
    }

    /// <summary>Problems of both generated kinds, equally often.</summary>
    public static Arbitrary<TestProblem> Mixed() =>
        Shrinking(Gen.OneOf(WithKnownSolutions().Generator, WithCertifiedSolutions().Generator));

    /// <summary>
    /// Draws from the given problems. One made by <see cref="TestProblem.From"/> shrinks to a shorter run.
    /// </summary>
    /// <exception cref="ArgumentException">There is no problem.</exception>
    public static Arbitrary<TestProblem> Among(params IEnumerable<TestProblem> problems)
    {
        ArgumentNullException.ThrowIfNull(problems);
        TestProblem[] all = [.. problems];
        return all.Length > 0
            ? Shrinking(Gen.Elements(all))
            : throw new ArgumentException("At least one problem is needed.", nameof(problems));
    }

    /// <summary>Adds the shrinker to your own generator, such as one that varies a model's parameters.</summary>
    public static Arbitrary<TestProblem> Shrinking(Gen<TestProblem> generator)
    {
        ArgumentNullException.ThrowIfNull(generator);
        return Arb.From(generator, problem =>
            problem.Recipe.Shrink().Select(recipe => recipe.Build()).OfType<TestProblem>()
        );
    }
}
