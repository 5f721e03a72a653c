using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Testing.Tests;

public class TestProblemTests
{
    private static readonly Problem Lorenz = Problem.Example("lorenz");

    [Fact]
    public void SlopesAndJacobianAreThoseOfTheEquations()
    {
        TestProblem problem = TestProblem.From(Problem.Parse("x'=x*y+t\ny'=3*x\ninit x=0.5,y=2\n@ t0=1,total=2"));

        Assert.Equal((1.0, 3.0), (problem.StartTime, problem.EndTime));
        Assert.Equal([0.5, 2], problem.InitialValues());
        Assert.Equal([17.0, 6], problem.Slopes(7, [2, 5]));
        Assert.Equal(
            new double[,]
            {
                { 5, 2 },
                { 3, 0 },
            },
            problem.Jacobian(7, [2, 5])
        );
    }

    [Fact]
    public void TheErrorIsYoursMinusExactAlsoBackward()
    {
        TestProblem problem = TestProblem.From(Problem.Parse("x'=-x^2\ninit x=1/4\n@ t0=1"), to: 0);

        Assert.True(problem.ErrorOf([0.25])[0].Contains(new Rational(-1, 12)));
        Assert.True(problem.Solution[0].Radius.ToDouble() < 1e-24);
        Assert.False(problem.ErrorOf([double.NaN])[0].IsFinite);
        Assert.Equal(Rational.Zero, Problem.Parse(problem.ToString()).EndTime);
    }

    [Fact]
    public void WhatCannotBeJudgedIsRefused()
    {
        Assert.Contains(
            "uncertain",
            Assert.Throws<ArgumentException>(() => TestProblem.From(Lorenz.With("x", "1+/-0.1"), 1)).Message
        );
        Assert.Contains(
            "no end time",
            Assert.Throws<ArgumentException>(() => TestProblem.From(Problem.Parse("x'=x"))).Message
        );
        Assert.Contains(
            "2 values",
            Assert.Throws<ArgumentException>(() => TestProblem.From(Lorenz, 1).ErrorOf([1, 2])).Message
        );
        Assert.Contains(
            "not proved",
            Assert
                .Throws<InvalidOperationException>(() => TestProblem.From(Problem.Parse("x'=1/x"), 2).Solution)
                .Message
        );
    }
}
