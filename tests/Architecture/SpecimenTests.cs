namespace Certode.Architecture.Tests;

/// <summary>Each rule finds the faults that the Specimens folder holds, and no others.</summary>
public class SpecimenTests
{
    private static Codebase Specimens => Codebase.Specimens;

    [Fact]
    public void AReferenceOutOfTheKernelIsFoundWhereverItHides() =>
        Assert.Equal(
            [
                "CallsInALambda -> Guess",
                "CallsInAnIterator -> Guess",
                "ITakesAnEnum -> Mood",
                "NamesATypeArgument -> Guess",
                "UsesAPackage -> Assert",
            ],
            Specimens.ReferencesOutOfTheKernel()
        );

    [Fact]
    public void ABorrowedConstantIsFound() =>
        Assert.Equal(["Leaks.cs -> Guess.Margin"], Specimens.ConstantsFromOutsideTheKernel());

    [Fact]
    public void EachUseOfAKernelOnlyMemberIsFound() =>
        Assert.Equal(
            ["Forger -> Fact..ctor", "Forger -> Fact.get_Registers", "Forger -> Workings.Run", "Heir -> Fact..ctor"],
            Specimens.UsesOfKernelOnlyMembers()
        );

    [Fact]
    public void AnExtensionOfATrustedClassIsFound() =>
        Assert.Equal(["Heir derives from Fact", "Split is partly trusted"], Specimens.ExtensionsOfTrustedClasses());

    [Fact]
    public void AnUnguardedWayToMakeOrChangeAnObjectIsFound()
    {
        Assert.Empty(Codebase.OpeningsOf(Specimens.TrustedType("Fact")));
        Assert.Equal(["Rumour..ctor", "Rumour.set_Value"], Codebase.OpeningsOf(Specimens.TrustedType("Rumour")));
    }
}
