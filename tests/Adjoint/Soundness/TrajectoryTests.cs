using Certode.Equations;

namespace Certode.Adjoint.Tests.Soundness;

public class TrajectoryTests
{
    // The snapshot holds correctly rounded digits of the exact solution, so no tuning of the solver may move it.
    [Fact]
    public Task Lorenz()
    {
        Certificate certificate = Certifier.Solve(
            Problem.Example("lorenz"),
            new()
            {
                To = 50,
                Every = 10,
                Digits = 30,
                Threads = 1,
            }
        );
        Assert.True(certificate.IsCertified);
        return Verify(
            string.Join(
                '\n',
                certificate
                    .Points.Where(point => point.Time > 0)
                    .Select(point =>
                        $"{point.Time} {string.Join(' ', point.State.Select(ball => ball.TryRound(25, out string digits) ? digits : "unproved"))}"
                    )
            )
        );
    }
}
