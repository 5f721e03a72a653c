using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Balls around one variable's error, computed − exact, and around its four parts, which add up to it.</summary>
/// <param name="Computed">The computed value, which is the midpoint of the variable's ball.</param>
/// <param name="Total">The whole error.</param>
/// <param name="Data">From rounding the initial values.</param>
/// <param name="Discretisation">From the method's local errors: the paper's E_G.</param>
/// <param name="Roundoff">From finite precision in the steps: the paper's E_C.</param>
/// <param name="Nonlinear">What the linearised flow leaves unexplained.</param>
public sealed record SignedError(BigFloat Computed, Ball Total, Ball Data, Ball Discretisation, Ball Roundoff, Ball Nonlinear);
