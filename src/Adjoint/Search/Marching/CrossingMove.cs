using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Marching;

/// <summary>What it takes to repeat a crossing. No bound trusts it.</summary>
/// <param name="Loosened">The kinks and norms that were loosened before it.</param>
/// <param name="Guard">The guard's place in the mode.</param>
/// <param name="End">The end of its span.</param>
/// <param name="Reached">The time of the march after it, which is earlier if the run ends there.</param>
internal sealed record CrossingMove(int[] Loosened, int Guard, Rational End, Rational Reached);
