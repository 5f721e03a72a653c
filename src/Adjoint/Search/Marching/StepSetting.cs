using System.Numerics;

namespace Certode.Adjoint.Search.Marching;

/// <summary>What it takes to repeat a step of a run with guards, besides its own numbers. No bound trusts it.</summary>
/// <param name="Loosened">The kinks and norms that were loosened before it.</param>
/// <param name="Answers">How the switches of its equations are set.</param>
internal sealed record StepSetting(int[] Loosened, IReadOnlyList<BigInteger> Answers);
