using Certode.Equations;
using Certode.Testing;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using Xunit.Abstractions;

namespace Certode.Sample;

// Without Replay each run draws other problems.
[Properties(Replay = "1,3")]
public class PropertyTests(ITestOutputHelper output)
{
    [Property]
    public Property TheCautiousEstimateIsABound() => SolverProperties.EstimateBoundsError(Solvers.Cautious);

    [Property]
    public Property RichardsonsEstimateIsNearTheError() =>
        SolverProperties.EffectivityIsWithin(Solvers.Richardson, 0.25, 4);

    [Property]
    public Property Rk4HasOrderFour() => SolverProperties.ConvergesAtOrder(Solvers.Rk4, 4);

    [Property(MaxTest = 10)]
    public Property Rk2HasOrderTwoOnOurOwnModels() =>
        SolverProperties.ConvergesAtOrder(
            Solvers.Rk2,
            2,
            TestProblems.Among(
                TestProblem.From(Problem.Example("lorenz"), to: 1),
                TestProblem.From(Problem.Example("brusselator"), to: 2)
            )
        );

    // The claims below are false. Each test checks that the kit says so, and shows what it prints.
    [Fact]
    public void AnOverConfidentEstimateIsCaught()
    {
        Assert.Contains(
            "but its true error is",
            FailureOf(SolverProperties.EstimateBoundsError(Solvers.OverConfident))
        );
        Assert.Contains(
            "outside [0.25, 4]",
            FailureOf(SolverProperties.EffectivityIsWithin(Solvers.OverConfident, 0.25, 4))
        );
    }

    [Theory]
    [InlineData(5, "The order is below 5")]
    [InlineData(3, "The order is above 3")]
    public void AWrongOrderIsCaught(int order, string cause) =>
        Assert.Contains(cause, FailureOf(SolverProperties.ConvergesAtOrder(Solvers.Rk4, order)));

    // For systems, MathNet 5.0.0 takes the second stage at the start of the step instead of its end.
    [Fact]
    public void MathNetsRk2LosesAnOrderWhereTimeAppears() =>
        Assert.Contains("The order is below 2", FailureOf(SolverProperties.ConvergesAtOrder(Solvers.Rk2, 2)));

    private string FailureOf(Property property)
    {
        string message = Assert
            .ThrowsAny<Exception>(() => property.Check(Config.QuickThrowOnFailure.WithReplay(1, 3)))
            .Message;
        output.WriteLine(message);
        return message;
    }
}
