using System.Runtime.CompilerServices;
using Certode.Adjoint;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Testing;
using Xunit.Abstractions;

namespace Certode.Sample;

// All these tests share one stored file, Lorenz.verified.digits.
public class SnapshotTests(ITestOutputHelper output)
{
    private static readonly Problem Lorenz = Problem.Example("lorenz");
    private static readonly SolveOptions Options = new()
    {
        To = 5,
        Every = 1,
        Digits = 15,
    };

    [ModuleInitializer]
    internal static void Initialize() => VerifyCertode.Initialize();

    [Fact]
    public Task TheTrajectoryHasNotMoved() => VerifyLorenz(Certifier.Solve(Lorenz, Options));

    [Fact]
    public Task DegreeAndStepDoNotShow() =>
        VerifyLorenz(Certifier.Solve(Lorenz, Options with { Degree = 24, Step = 0.02m }));

    [Fact]
    public Task MethodAndThreadsDoNotShow() =>
        VerifyLorenz(Certifier.Solve(Lorenz, Options with { Family = MethodFamily.Discontinuous, Threads = 1 }));

    [Fact]
    public async Task AParameterChangedBy1eMinus12Shows()
    {
        Certificate changed = Certifier.Solve(Lorenz.With("r", "28 + 1e-12"), Options);

        Exception failure = await Assert.ThrowsAnyAsync<Exception>(async () =>
            await VerifyLorenz(changed).DisableDiff()
        );

        output.WriteLine(failure.Message);
        Assert.Contains("The trajectory first moved at t = 1, in x", failure.Message);
    }

    private static SettingsTask VerifyLorenz(Certificate certificate) =>
        Verify(certificate).UseFileName("Lorenz").DisableRequireUniquePrefix();
}
