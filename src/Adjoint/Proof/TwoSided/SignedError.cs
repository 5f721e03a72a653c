using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>
/// Balls around one variable's error, computed − exact, and around its four parts, which add up to it.
/// </summary>
public sealed class SignedError
{
    [KernelOnly]
    internal SignedError(
        BigFloat computed,
        Ball total,
        Ball data,
        Ball discretisation,
        Ball roundoff,
        Ball nonlinear
    ) =>
        (Computed, Total, Data, Discretisation, Roundoff, Nonlinear) = (
            computed,
            total,
            data,
            discretisation,
            roundoff,
            nonlinear
        );

    /// <summary>The computed value, which is the midpoint of the variable's ball.</summary>
    public BigFloat Computed { get; }

    /// <summary>The whole error.</summary>
    public Ball Total { get; }

    /// <summary>From rounding the initial values.</summary>
    public Ball Data { get; }

    /// <summary>From the method's local errors: the paper's E_G.</summary>
    public Ball Discretisation { get; }

    /// <summary>From finite precision in the steps: the paper's E_C.</summary>
    public Ball Roundoff { get; }

    /// <summary>What the linearised flow leaves unexplained.</summary>
    public Ball Nonlinear { get; }
}
