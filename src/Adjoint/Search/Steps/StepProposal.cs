using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Steps;

/// <summary>One way to take a step.</summary>
/// <param name="Length">Its positive length.</param>
/// <param name="Method">Its method.</param>
/// <param name="Hints">What earlier steps say about guard bits and stiffness.</param>
/// <param name="AllowsNewton">Whether Newton's method may follow the sweeps.</param>
internal sealed record StepProposal(Rational Length, Method Method, StepHints Hints, bool AllowsNewton);
