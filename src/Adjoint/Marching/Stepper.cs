using System.Diagnostics.CodeAnalysis;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;

namespace Certode.Adjoint;

/// <summary>A <see cref="Marcher"/> for which cancellation is a step that fails, since a cancelled run still has a result.</summary>
internal sealed class Stepper(CompiledSystem system, MethodFamily family, int threads, CancellationToken token)
    : IDisposable
{
    private readonly Marcher marcher = new(system, family, threads);

    public bool IsCancelled => token.IsCancellationRequested;

    public static MarchState Begin(Rational time, BigFloat[] state) => Marcher.Begin(time, state);

    public bool TryAdvance(
        MarchState from,
        Rational stop,
        StepGoal goal,
        [NotNullWhen(true)] out StepBounds? step,
        [NotNullWhen(true)] out MarchState? next,
        out string? reason
    )
    {
        (step, next, reason) = (null, null, null);
        return !IsCancelled && marcher.TryAdvance(from, stop, goal, token, out step, out next, out reason);
    }

    public void Dispose() => marcher.Dispose();
}
