using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>How strongly errors reach one final value, from its dual z in the Euclidean norm. Figures to read, not bounds.</summary>
/// <param name="SD">‖z(0)‖, for errors in the data.</param>
/// <param name="SG">∫‖z′‖ dt, for the discretisation error of cG(1).</param>
/// <param name="SC">∫‖z‖ dt, for round-off at worst.</param>
/// <param name="SC2">(∫‖z‖² dt)^½, for random round-off.</param>
public sealed record StabilityFactors(Magnitude SD, Magnitude SG, Magnitude SC, Magnitude SC2);
