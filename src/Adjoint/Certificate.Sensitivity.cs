using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint;

public sealed partial class Certificate
{
    /// <summary>
    /// The derivative of each variable at <see cref="Reached"/> by each initial value and parameter, as in
    /// <c>Sensitivity["x"]["r"]</c>; null without <see cref="SolveOptions.Sensitivity"/>. One that is not proved to
    /// exist is <see cref="Ball.Indeterminate"/>, and <see cref="Reason"/> says why.
    /// </summary>
    public NamedValues<NamedValues<Ball>>? Sensitivity { get; private set; }

    internal void AddSensitivity(NamedValues<NamedValues<Ball>> table, Stop? shortfall)
    {
        Sensitivity = table;
        stop ??= shortfall;
    }
}
