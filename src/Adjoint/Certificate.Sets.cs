using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Adjoint.Search.TwoSided;

namespace Certode.Adjoint;

public sealed partial class Certificate
{
    /// <summary>
    /// For each variable and auxiliary quantity at <see cref="Reached"/>, values near both ends of its ball that some
    /// choice of the uncertain inputs is proved to give. Null for exact inputs, and where none are known.
    /// </summary>
    public NamedValues<AttainedValues>? Attained => Theorem.Attained;

    /// <summary>
    /// The polynomial sets behind this certificate, if there are any. Then <see cref="Marches"/> may end early.
    /// </summary>
    internal SetSolution? Sets { get; init; }
}
