using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Equations;

namespace Certode.Reports.Tests;

public class TrajectoryTests
{
    [Theory]
    [InlineData("1", 7)]
    [InlineData("1+/-1e-9", -7)]
    public void AFewLongStepsStillDrawACircle(string rate, int end)
    {
        Certificate certificate = Certifier.Solve(
            Problem.Parse($"par w={rate}\nx'=w*y\ny'=-w*x\ninit x=1"),
            new() { To = end }
        );

        IReadOnlyList<HistoryPoint> path = TraceInfill.Of(certificate);

        Assert.Equal((0, end), (path[0].Time, path[^1].Time));
        Assert.All(path, point => Assert.Equal(Math.Cos(point.Time), point.State[0], tolerance: 1e-4));
        Assert.All(path.Zip(path.Skip(1)), pair =>
            Assert.InRange((pair.Second.Time - pair.First.Time) * Math.Sign(end), 0, 0.15)
        );
    }
}
