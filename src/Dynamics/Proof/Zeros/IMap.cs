namespace Certode.Dynamics.Proof;

/// <summary>
/// A function F(z, p) of some unknowns and parameters, with as many values as unknowns. Each box lists z and then p, and
/// its precision is the one to work with. What cannot be enclosed is indeterminate.
/// </summary>
internal interface IMap
{
    BallVector Value(BallVector box);

    /// <summary>The derivative by z and p. A finite result says that F is continuously differentiable on the box.</summary>
    BallMatrix Derivative(BallVector box);
}
