using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Galerkin.Proof;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Solving;

public class ResumeTests
{
    [Fact]
    public void AMarchGoesOnFromStoredStepsToTheSameCertificate()
    {
        var options = new SolveOptions
        {
            To = 60,
            Every = 7,
            Digits = 8,
        };
        Certificate whole = Solve(Lorenz, options with { Observe = march => new Recorder(march) });
        var stored = (Recorder)whole.Observer;
        Assert.Equal(whole.Statistics.Steps, stored.Steps.Count);
        Assert.True(whole.Statistics.Attempts > 1);

        int kept = stored.Steps.Count / 2;
        Certificate resumed = Certifier.Solve(
            whole.Problem,
            options with
            {
                FirstPlan = whole.Marches[0].Plan,
                Observe = march =>
                {
                    Assert.All(stored.Steps.Take(kept), taken => Assert.True(march.TryAccept(taken.Step, taken.Next)));
                    return new Recorder(march);
                },
            }
        );
        Assert.Equal(stored.Steps.Count - kept, ((Recorder)resumed.Observer).Steps.Count);
        Assert.Equal(Fingerprint(whole), Fingerprint(resumed));
    }

    private sealed class Recorder(March march) : IStepObserver
    {
        public List<(ProvedStep Step, MarchState Next)> Steps { get; } = [];

        public void Add(ProvedStep step) => Steps.Add((step, march.State));
    }
}
