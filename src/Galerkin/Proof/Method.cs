using System.Text.Json.Serialization;

namespace Certode.Galerkin;

/// <summary>A Galerkin method: cG(q) or dG(q).</summary>
/// <param name="Family">The family and its quadrature.</param>
/// <param name="Degree">The polynomial degree q.</param>
public readonly record struct Method([property: JsonRequired] MethodFamily Family, [property: JsonRequired] int Degree)
{
    /// <summary>The highest degree that is accepted.</summary>
    internal const int MaxDegree = 1000;

    /// <summary>The order of convergence at mesh points.</summary>
    public int Order => Family == MethodFamily.Discontinuous ? (2 * Degree) + 1 : 2 * Degree;

    internal int NodeCount => Family == MethodFamily.ContinuousGauss ? Degree : Degree + 1;

    internal bool IsSymmetric => Family != MethodFamily.Discontinuous;

    internal static int MinDegree(MethodFamily family) => family == MethodFamily.Discontinuous ? 0 : 1;

    /// <summary>The method's usual name, such as cG(5).</summary>
    public override string ToString() =>
        Family switch
        {
            MethodFamily.ContinuousGauss => $"cG({Degree})",
            MethodFamily.ContinuousLobatto => $"cG({Degree}) with Lobatto quadrature",
            _ => $"dG({Degree})",
        };
}
