using System.Runtime.CompilerServices;
using Certode.Adjoint;
using Certode.Equations;

namespace Certode.Testing.Tests;

public class VerifyCertodeTests
{
    private static Certificate Growth =>
        Certifier.Solve(Problem.Parse("x'=x\naux undefined=ln(-x)\ninit x=1"), new() { To = 1, Digits = 25 });

    [ModuleInitializer]
    internal static void Initialize()
    {
        VerifyCertode.Initialize();
        VerifyCertode.Initialize();
    }

    [Fact]
    public async Task ATrajectoryAPointAndASnapshotAreStoredAlike()
    {
        Certificate growth = Growth;

        await Verify(growth.Points).UseFileName("Growth").DisableRequireUniquePrefix();
        await Verify(growth.Final).UseFileName("Growth").DisableRequireUniquePrefix();
        await Verify(TrajectorySnapshot.Of(growth, 15)).UseFileName("Growth").DisableRequireUniquePrefix();
    }

    [Fact]
    public Task InsideAnObjectOnlyProvedDigitsShow()
    {
        Certificate growth = Growth;
        return Verify(
                new
                {
                    growth.Reached,
                    X = growth.Final["x"],
                    Run = growth,
                }
            )
            .UseFileName("Nested");
    }
}
