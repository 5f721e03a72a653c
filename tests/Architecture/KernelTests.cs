using Mono.Cecil;

namespace Certode.Architecture.Tests;

/// <summary>No mistake outside the trusted folders can give a false ball (docs/internals/README.md).</summary>
public class KernelTests
{
    private static Codebase Product => Codebase.Product;

    [Fact]
    public void EveryFileThatDeclaresATypeIsExamined()
    {
        IEnumerable<string> declaring = Repository
            .ProductFiles()
            .Where(file => File.ReadLines(Path.Join(Repository.Root, file)).Any(DeclaresAType));

        AssertNone(declaring.Except(Product.Units.SelectMany(unit => unit.Files)));
    }

    [Fact]
    public void TrustedCodeRefersOnlyToTrustedCodeAndDotNet() => AssertNone(Product.ReferencesOutOfTheKernel());

    [Fact]
    public void TrustedCodeTakesNoConstantFromOutside() => AssertNone(Product.ConstantsFromOutsideTheKernel());

    [Fact]
    public void OnlyTrustedCodeUsesKernelOnlyMembers() => AssertNone(Product.UsesOfKernelOnlyMembers());

    [Fact]
    public void UntrustedCodeExtendsNoTrustedClass() => AssertNone(Product.ExtensionsOfTrustedClasses());

    [Theory]
    [InlineData("Step")]
    [InlineData("EllipseBounds")]
    [InlineData("LocalBounds")]
    [InlineData("ProvedStep")]
    [InlineData("Mark")]
    [InlineData("Stretch")]
    [InlineData("PolynomialSet")]
    [InlineData("SetStep")]
    [InlineData("SetMark")]
    [InlineData("AttainedValues")]
    [InlineData("Outline")]
    [InlineData("Crossing")]
    [InlineData("CertifiedEvent")]
    [InlineData("Ceiling")]
    [InlineData("Sample")]
    [InlineData("Supremum")]
    [InlineData("CertifiedRange")]
    [InlineData("CertifiedAssertion")]
    [InlineData("Witness")]
    [InlineData("Findings")]
    [InlineData("Theorem")]
    [InlineData("CertifiedPoint")]
    [InlineData("ErrorBudget")]
    [InlineData("SignedError")]
    [InlineData("Derivatives")]
    [InlineData("ProvedZero")]
    [InlineData("Eigenvalue")]
    [InlineData("Gershgorin")]
    [InlineData("Finding")]
    [InlineData("Equilibrium")]
    [InlineData("PeriodicOrbit")]
    [InlineData("SectionPoint")]
    public void OnlyTrustedCodeCanMakeOrChange(string proved) =>
        AssertNone(Codebase.OpeningsOf(Product.TrustedType(proved)));

    [Fact]
    public void OnlySavedRunsBelieveAStoredStep()
    {
        string[] files = [.. Product.UsersOf("StepCodec.ReadOwnStep").SelectMany(unit => unit.Files)];

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.StartsWith("src/Runs/", file, StringComparison.Ordinal));
    }

    [Fact]
    public void ACertificateOnlyHandsOnTheKernelsBalls()
    {
        Unit certificate = Assert.Single(Product.Units, unit => unit.Type.FullName == "Certode.Adjoint.Certificate");
        IEnumerable<string> sources =
            from method in Product.MembersUsedBy(certificate).OfType<MethodDefinition>()
            where (method.IsConstructor ? method.DeclaringType : method.ReturnType).Name == "Ball"
            where Unit.Outermost(method.DeclaringType).FullName != certificate.Type.FullName
            where !method.DeclaringType.Namespace.Contains(".Proof", StringComparison.Ordinal)
            select $"{method.DeclaringType.Name}.{method.Name}";

        // The one exception converts the weights that a caller passes in.
        Assert.Equal(["Ball.FromDouble"], sources.Distinct());
    }

    private static bool DeclaresAType(string line) =>
        line.StartsWith("public ", StringComparison.Ordinal) || line.StartsWith("internal ", StringComparison.Ordinal);

    private static void AssertNone(IEnumerable<string> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list.Length == 0, list);
    }
}
