using Certode.Equations;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing.Tests;

public class ThroughoutTests
{
    private static readonly Problem Growth = Problem.Parse("par k=1+/-0.5\nx'=k\n@ total=2");

    [Fact]
    public void AProvedAssertionPasses()
    {
        Assert.True(Throughout.Assert(Growth, "x < 3.001").IsCertified);
        Throughout.Holds(Growth, "x < 1.501", new() { To = 1 }).Check(Config.QuickThrowOnFailure.WithMaxTest(1));
    }

    [Theory]
    [InlineData("x < 2.999", "fails at t = 2 with k=1.5")]
    [InlineData("x <= 3", "is not proved")]
    public void AnyOtherFailsAndSaysWhy(string condition, string message)
    {
        Assert.Contains(
            message,
            Assert.Throws<UnprovedAssertionException>(() => Throughout.Assert(Growth, condition)).Message
        );
        Assert.Contains(
            message,
            Assert
                .ThrowsAny<Exception>(() => Throughout.Holds(Growth, condition).Check(Config.QuickThrowOnFailure))
                .Message
        );
    }
}
