using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Dynamics;

/// <summary>What to prove of a periodic orbit. Whatever is left unset is chosen.</summary>
public sealed record OrbitOptions
{
    /// <summary>For an autonomous problem, a condition such as <c>z &gt; 27</c>. The orbit is reported where it becomes true.</summary>
    public string? Section { get; init; }

    /// <summary>
    /// A constant formula, such as <c>1.56</c> or <c>2*pi/w</c>. For an autonomous problem it is a guess. Where the equations
    /// depend on t it is exact, and must be given.
    /// </summary>
    public string? Period { get; init; }

    /// <summary>The time at which a forced problem's state is guessed and reported; the problem's own start by default.</summary>
    public Rational? From { get; init; }

    /// <summary>The significant digits to prove of the period and the state. They do not apply with uncertain parameters.</summary>
    public int Digits { get; init; } = SolveOptions.DefaultDigits;

    /// <summary>The most threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}
