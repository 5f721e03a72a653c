namespace Certode.Galerkin;

/// <summary>A family of Galerkin methods, with its quadrature.</summary>
public enum MethodFamily
{
    /// <summary>cG(q) with q Gauss nodes, of order 2q.</summary>
    ContinuousGauss,

    /// <summary>cG(q) with q + 1 Lobatto nodes, of order 2q.</summary>
    ContinuousLobatto,

    /// <summary>dG(q) with q + 1 right Radau nodes, of order 2q + 1.</summary>
    Discontinuous,
}
