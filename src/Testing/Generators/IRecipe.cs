namespace Certode.Testing;

/// <summary>The choices behind a problem, kept so that it can be shrunk.</summary>
internal interface IRecipe
{
    /// <summary>The problem, or null if it is unfit for a test.</summary>
    TestProblem? Build();

    /// <summary>Strictly simpler recipes, the boldest change first.</summary>
    IEnumerable<IRecipe> Shrink();
}
