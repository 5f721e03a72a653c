using Certode.Adjoint;
using Certode.Arbitrary;
using EmptyFiles;
using VerifyTests;

namespace Certode.Testing;

/// <summary>Teaches Verify to store certificates and trajectories as their proved digits.</summary>
public static class VerifyCertode
{
    private const string Extension = "digits";

    private static readonly Lazy<bool> Registration = new(Register);

    /// <summary>
    /// Call this from a <c>[ModuleInitializer]</c>. Then <c>Verify</c> takes a <see cref="Certificate"/>, one or more
    /// of its points, or a <see cref="TrajectorySnapshot"/>, and a failure names the first time and component that
    /// moved.
    /// </summary>
    public static void Initialize() => _ = Registration.Value;

    private static bool Register()
    {
        FileExtensions.AddTextExtension(Extension);
        VerifierSettings.RegisterStringComparer(Extension, (received, verified, _) =>
            Task.FromResult(
                SnapshotComparison.FirstChange(verified, received) is { } change
                    ? CompareResult.NotEqual(change)
                    : CompareResult.Equal
            )
        );
        Register<TrajectorySnapshot>(snapshot => snapshot);
        Register<Certificate>(certificate => TrajectorySnapshot.Of(certificate));
        Register<CertifiedPoint>(point => TrajectorySnapshot.OfPoints([point]));
        Register<IEnumerable<CertifiedPoint>>(points => TrajectorySnapshot.OfPoints(points));
        VerifierSettings.AddExtraSettings(settings =>
            settings.Converters.AddRange(
                new TextConverter<Ball>(ball => SnapshotValue.Write(ball, SolveOptions.DefaultDigits)),
                new TextConverter<Rational>(value => value.ToString())
            )
        );
        return true;
    }

    // Inside a larger object a snapshot is plain text, and Verify compares it as such.
    private static void Register<T>(Func<T, TrajectorySnapshot> take)
    {
        VerifierSettings.RegisterFileConverter<T>(
            (target, _) => new ConversionResult(null, Extension, take(target).ToString())
        );
        VerifierSettings.AddExtraSettings(settings =>
            settings.Converters.Add(new TextConverter<T>(target => take(target).ToString()))
        );
    }

    private sealed class TextConverter<T>(Func<T, string> write) : WriteOnlyJsonConverter<T>
    {
        public override void Write(VerifyJsonWriter writer, T value) => writer.WriteValue(write(value));
    }
}
