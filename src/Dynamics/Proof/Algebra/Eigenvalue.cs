using Certode.Arbitrary;

namespace Certode.Dynamics;

/// <summary>
/// Balls about one eigenvalue. The eigenvalues of a matrix, each as often as it is repeated, can be numbered so that
/// each lies in its own entry of a list of these. Eigenvalues that cannot be told apart get the same balls.
/// </summary>
public sealed class Eigenvalue
{
    [KernelOnly]
    internal Eigenvalue(Ball re, Ball im, Ball modulus)
    {
        Re = re;
        Im = im;
        Modulus = modulus;
    }

    /// <summary>The real part.</summary>
    public Ball Re { get; }

    /// <summary>The imaginary part, which is exactly zero where the eigenvalue is proved to be real.</summary>
    public Ball Im { get; }

    /// <summary>The absolute value.</summary>
    public Ball Modulus { get; }

    /// <inheritdoc/>
    public override string ToString() => Im.IsZero ? Re.ToString() : $"{Re} + {Im} i";

    internal static Eigenvalue Hull(Eigenvalue left, Eigenvalue right) =>
        new(Ball.Hull(left.Re, right.Re), Ball.Hull(left.Im, right.Im), Ball.Hull(left.Modulus, right.Modulus));
}
