using System.Diagnostics.CodeAnalysis;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Adjoint;

/// <summary>A source of steps for which cancellation is a step that fails, since a cancelled run still has a result.</summary>
internal sealed class Stepper(CompiledSystem system, MethodFamily family, int threads, CancellationToken token) : IDisposable
{
    public bool IsCancelled => token.IsCancellationRequested;

    public static MarchState Begin(Rational time, BigFloat[] state) => new(time, state, [], []);

    public bool TryAdvance(
        MarchState from, Rational stop, StepGoal goal, [NotNullWhen(true)] out StepBounds? step, [NotNullWhen(true)] out MarchState? next, out string? reason)
    {
        throw new NotSupportedException($"Steps are not connected yet ({family}, {system.Dimension} components, {threads} threads).");
    }

    public void Dispose() => GC.KeepAlive(this);
}
