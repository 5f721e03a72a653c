using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Adjoint.Tests.Steps;

public class LookaheadTests
{
    private const string Neuron = """
        v'=0.1-0.5*(v+0.5)-2*w*(v+0.7)-1.1*(1+tanh((v+0.01)/0.15))/2*(v-1)
        w'=((1+tanh((v-0.1)/0.145))/2-w)*cosh((v-0.1)/0.29)/3
        init v=-0.1
        """;

    [Theory]
    [InlineData(false, 52, false)]
    [InlineData(false, 220, false)]
    [InlineData(false, 450, false)]
    [InlineData(false, 220, true)]
    [InlineData(true, 82, false)]
    public void AStepOpenedAheadIsTheStepOfOneThreadAndOfItsRecipe(bool isNeuron, int bits, bool isFixed)
    {
        Problem problem = isNeuron ? Problem.Parse(Neuron) : Problem.Example("lorenz");
        var options = new SolveOptions
        {
            To = 1000,
            Degree = isFixed ? 40 : null,
            Step = isFixed ? new Rational(1, 20) : null,
        };
        var request = new Request(problem, options);
        var single = new March(request, MarchPlan.Uniform(request, bits));
        var shared = new March(request, MarchPlan.Uniform(request, bits));
        using var alone = new StepController(request.System, MethodFamily.ContinuousGauss, 1, default);
        using var helped = new StepController(request.System, MethodFamily.ContinuousGauss, 2, default);
        for (int steps = 0; steps < 50; steps++)
        {
            // The steps of one thread give the worker time to take up its errand.
            Assert.Null(shared.Step(helped));
            Assert.Null(single.Step(alone));
            ProvedStep step = single.Proved.Last;
            AssertSame(step, shared.Proved.Last);
            AssertSame(step, alone.Prove(step.Recipe, step.Start, step.End, step.State.ToArray(), null));
            Assert.Equal(single.State.Hints, shared.State.Hints);
            Thread.Sleep(helped.StepsOpenedAhead == 0 && steps > 20 ? 20 : 0);
        }

        Assert.Equal(0, alone.StepsOpenedAhead);
        Assert.True(helped.StepsOpenedAhead > 0 || Environment.ProcessorCount == 1);
    }

    // The kink is loosened and decided again while an errand of the mode before is out.
    [Fact]
    public void ChangesOfModeLeaveTheResultIndependentOfTheThreads()
    {
        Problem problem = Problem.Parse(
            """
            x'=10*(y-x)
            y'=x*(28-z)-y
            z'=x*y-8/3*z
            u'=20*v
            v'=-20*u
            w'=abs(u)
            init x=1,w=1,u=0+/-1e-150,v=1e-155+/-1e-150
            """
        );
        var options = new SolveOptions { To = 8, Digits = 40 };

        Certificate alone = Certifier.Solve(problem, options with { Threads = 1 });
        Certificate helped = Certifier.Solve(problem, options with { Threads = 2 });

        Assert.True(alone.IsCertified);
        Assert.Equal(alone.Final["x"], helped.Final["x"]);
        Assert.Equal(alone.Final["w"], helped.Final["w"]);
    }

    [Fact]
    public void ChaosEndsTheFirstAttemptEarly()
    {
        List<March> marches = [];
        Certificate certificate = Solve(Problem.Example("lorenz"), 70, marches);

        Assert.True(certificate.IsCertified);
        Assert.Equal(2, marches.Count);

        // Its tube would last to about t = 45.
        Assert.InRange(marches[0].State.Time.ToDouble(), 10, 30);
    }

    [Fact]
    public void GrowthThatTheSpareBitsCoverIsLeftToTheFirstAttempt()
    {
        List<March> marches = [];
        Certificate certificate = Solve(Problem.Example("lorenz"), 27, marches);

        Assert.True(certificate.IsCertified);
        Assert.True(Assert.Single(marches).Growth.Rise > 12);
    }

    private static Certificate Solve(Problem problem, int end, List<March> marches) =>
        Certifier.Solve(
            problem,
            new()
            {
                To = end,
                Digits = 6,
                Observe = march =>
                {
                    marches.Add(march);
                    return null;
                },
            }
        );

    private static void AssertSame(ProvedStep expected, ProvedStep actual)
    {
        Assert.Equal(expected.End, actual.End);
        Assert.Equal(expected.Next.ToArray(), actual.Next.ToArray());
        Assert.Equal(expected.Roundoff.ToArray(), actual.Roundoff.ToArray());
        Assert.Equal(expected.Discretisation.ToArray(), actual.Discretisation.ToArray());
        Assert.Equal(expected.MatrixMidpoint.ToArray(), actual.MatrixMidpoint.ToArray());
    }
}
