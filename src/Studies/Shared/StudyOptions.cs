using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>
/// What a study is asked. Each study reads the options that name it, and chooses whatever is left null.
/// </summary>
public sealed record StudyOptions
{
    /// <summary>The start time; by default the problem's.</summary>
    public Rational? From { get; init; }

    /// <summary>The end time; by default the problem's, or for the step size as far as doubles stay accurate.</summary>
    public Rational? To { get; init; }

    /// <summary>Stability: the spacing of the end times T.</summary>
    public Rational? Every { get; init; }

    /// <summary>The family of methods.</summary>
    public MethodFamily Family { get; init; }

    /// <summary>Convergence, step size and computability: the degrees to compare.</summary>
    public IReadOnlyList<int>? Degrees { get; init; }

    /// <summary>Convergence: the length of every step.</summary>
    public Rational? Step { get; init; }

    /// <summary>Convergence and stability: the decimal digits kept at every step.</summary>
    public int? Precision { get; init; }

    /// <summary>Computability: the numbers of digits whose horizons are wanted.</summary>
    public IReadOnlyList<int>? Precisions { get; init; }

    /// <summary>Computability: the horizon whose number of digits is wanted.</summary>
    public Rational? Horizon { get; init; }

    /// <summary>Convergence and computability: the maximum-norm error that ends a horizon.</summary>
    public Rational? Tolerance { get; init; }

    /// <summary>
    /// Step size and computability: scales the work spent on each degree in doubles, and so how short the steps get.
    /// </summary>
    public double Effort { get; init; } = 1;

    /// <summary>The number of threads; by default all cores. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
