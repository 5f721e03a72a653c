using System.Collections.ObjectModel;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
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

    /// <summary>
    /// Also report these times, in any order. Each lies between the start and the end, both included.
    /// </summary>
    public IReadOnlyList<Rational>? Times { get; init; }

    /// <summary>
    /// Conditions such as <c>z &gt; 27</c>. Each time after the start at which one becomes true is reported in
    /// <see cref="Certificate.Events"/>, with a proof that none is missed.
    /// </summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>One more such condition. The run ends at an exact time just before its first event.</summary>
    public string? Until { get; init; }

    /// <summary>
    /// The significant digits to prove of each reported value; 15 by default. It does not apply to uncertain inputs.
    /// </summary>
    public int? Digits { get; init; }

    /// <summary>
    /// Instead of <see cref="Digits"/>: keep so many decimal digits at every step, and prove whatever that gives.
    /// </summary>
    public int? Precision { get; init; }

    /// <summary>The family of methods.</summary>
    public MethodFamily Family { get; init; }

    /// <summary>A fixed polynomial degree.</summary>
    public int? Degree { get; init; }

    /// <summary>A fixed positive step length. A step is cut short only to land on a reported time.</summary>
    public Rational? Step { get; init; }

    /// <summary>
    /// Also enclose the signed error of the computed solution, and of each part of its budget, at the last point.
    /// </summary>
    public bool TwoSided { get; init; }

    /// <summary>Also enclose the derivative of each final value by each initial value and parameter.</summary>
    public bool Sensitivity { get; init; }

    /// <summary>
    /// Also enclose the least and the greatest value of each quantity: see <see cref="Certificate.Range"/>.
    /// </summary>
    public bool Range { get; init; }

    /// <summary>
    /// Conditions such as <c>x &lt; 4.5</c> to prove for all times and inputs, or to refute: see
    /// <see cref="Certificate.Assertions"/>.
    /// </summary>
    public IReadOnlyList<string>? Assertions { get; init; }

    /// <summary>The most threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Called as each attempt begins, unless inputs are uncertain. It may first have the march accept stored steps;
    /// the observer that it returns sees the steps after those.
    /// </summary>
    internal Func<March, IStepObserver?>? Observe { get; init; }

    /// <summary>
    /// What <see cref="Until"/> means, for a problem that was derived from the one whose names it uses.
    /// </summary>
    internal Condition? ReadUntil { get; init; }

    /// <summary>Whether anything is asked about all times of the run.</summary>
    internal bool AsksForAllTimes => Range || Assertions is { Count: > 0 };

    /// <summary>Where the steps of a saved run are kept.</summary>
    internal IMarchJournal? Journal { get; init; }

    /// <summary>The plan to begin with, so that a stored run need not repeat the attempts before its own.</summary>
    internal MarchPlan? FirstPlan { get; init; }

    /// <summary>
    /// The formula that each of these times stands in for. Any entries are sound: each is proved, or else is reported
    /// as not proved.
    /// </summary>
    internal IReadOnlyDictionary<Rational, string> ExactTimes { get; init; } =
        ReadOnlyDictionary<Rational, string>.Empty;

    /// <summary>
    /// These options with times that may be constant formulas, such as <c>2*pi</c>. The run lands on a decimal just
    /// past each, and the point there holds at both: see <see cref="CertifiedPoint.Exactly"/>. Set the start and the
    /// digits first, since they decide that decimal.
    /// </summary>
    /// <param name="problem">Gives the start and the end where these options do not.</param>
    /// <param name="to">Replaces <see cref="To"/>.</param>
    /// <param name="every">
    /// Replaces <see cref="Every"/>. If it is no fraction, its multiples join <see cref="Times"/>.
    /// </param>
    /// <param name="at">Joins <see cref="Times"/>.</param>
    /// <exception cref="ArgumentException">
    /// A text is no constant formula, or the multiples are too many or have no end.
    /// </exception>
    public SolveOptions WithTimes(
        Problem problem,
        string? to = null,
        string? every = null,
        IEnumerable<string>? at = null
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        Rational from = From ?? problem.StartTime;
        var formulas = new TimeFormulas(from, this);
        Rational? end = to is null ? To : formulas.Add(to);
        List<Rational> times = [.. Times ?? [], .. (at ?? []).Select(formulas.Add)];
        Rational? length = every is null ? Every : TimeFormulas.FractionOf(every);
        if (every is not null && length is null)
        {
            Rational last = end
                ?? from + problem.RunLength
                ?? throw new ArgumentException("The problem has no end time, so one must be given.");
            times.AddRange(formulas.AddMultiples(every, last));
        }

        return this with
        {
            To = end,
            Every = length,
            Times = times.Count > 0 ? times : Times,
            ExactTimes = formulas.Formulas,
        };
    }
}
