using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint;

/// <summary>What to solve for. Whatever is left unset is chosen.</summary>
public sealed record SolveOptions
{
    internal const int DefaultDigits = 15;
    internal const int MaxDigits = 2000;
    internal const int MaxPoints = 1_000_000;
    internal const int MaxThreads = 4096;

    /// <summary>The time of the initial values; the problem's own by default.</summary>
    public Rational? From { get; init; }

    /// <summary>The last time; the problem's own by default. It may lie before <see cref="From"/>.</summary>
    public Rational? To { get; init; }

    /// <summary>Also report each multiple of this positive length after the start.</summary>
    public Rational? Every { get; init; }

    /// <summary>Also report these times, in any order. Each lies between the start and the end, both included.</summary>
    public IReadOnlyList<Rational>? Times { get; init; }

    /// <summary>The significant digits to prove of each reported value; 15 by default. It does not apply to uncertain inputs.</summary>
    public int? Digits { get; init; }

    /// <summary>Instead of <see cref="Digits"/>: keep so many decimal digits at every step, and prove whatever that gives.</summary>
    public int? Precision { get; init; }

    /// <summary>The family of methods.</summary>
    public MethodFamily Family { get; init; }

    /// <summary>A fixed polynomial degree.</summary>
    public int? Degree { get; init; }

    /// <summary>A fixed positive step length. A step is cut short only to land on a reported time.</summary>
    public Rational? Step { get; init; }

    /// <summary>Also enclose the signed error of the computed solution, and of each part of its budget, at the last point.</summary>
    public bool TwoSided { get; init; }

    /// <summary>The most threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Called as each attempt begins, unless inputs are uncertain. It may first have the march accept stored steps;
    /// the observer that it returns sees the steps after those.
    /// </summary>
    internal Func<March, IStepObserver?>? Observe { get; init; }

    /// <summary>Where the steps of a saved run are kept.</summary>
    internal IMarchJournal? Journal { get; init; }

    /// <summary>The plan to begin with, so that a stored run need not repeat the attempts before its own.</summary>
    internal MarchPlan? FirstPlan { get; init; }
}
