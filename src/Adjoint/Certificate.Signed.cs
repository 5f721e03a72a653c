namespace Certode.Adjoint;

public sealed partial class Certificate
{
    /// <summary>
    /// Each variable's signed error at <see cref="Reached"/>; null without <see cref="SolveOptions.TwoSided"/>, or if
    /// they could not be enclosed.
    /// </summary>
    public NamedValues<SignedError>? SignedErrors { get; internal set; }
}
