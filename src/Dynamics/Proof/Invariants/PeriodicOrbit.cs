using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations;

namespace Certode.Dynamics;

/// <summary>
/// A proved periodic orbit: for each choice of the uncertain parameters, a solution with a period in <see cref="Period"/>
/// passes through some point of <see cref="State"/>.
/// </summary>
public sealed class PeriodicOrbit
{
    private PeriodicOrbit(Finding finding, BallVector state, Ball period)
    {
        Model model = finding.Subject.Model;
        Problem = model.Problem;
        State = new(model.Names, [.. state]);
        Period = period;
        Isolation = finding.Isolation;
        Multipliers = finding.Spectrum;
        Stability = finding.Stability;
        HasUncertainParameters = model.Deviations.Count > 0;
    }

    /// <summary>The problem.</summary>
    public Problem Problem { get; }

    /// <summary>
    /// The point on <see cref="Section"/>, or under forcing the state at the start time. It lists the variables, and then any
    /// parameters that resets assign. Where the flow meets the section on the guard of a reset, it is the value just before
    /// that reset, and a new solution from there need not follow the orbit.
    /// </summary>
    public NamedValues<Ball> State { get; }

    /// <summary>The least period. Under forcing it is the period that was given, which need not be the least.</summary>
    public Ball Period { get; }

    /// <summary>The condition that becomes true where the orbit passes <see cref="State"/>; null under forcing.</summary>
    public string? Section { get; private init; }

    /// <summary>
    /// The section on which the orbit is proved to be isolated. It is <see cref="Section"/>, unless that is crossed at a switch
    /// or a reset.
    /// </summary>
    public string? IsolatingSection { get; private init; }

    /// <summary>
    /// Any other periodic point of <see cref="IsolatingSection"/>, or under forcing any other state with this period, differs
    /// from the orbit's by more than this in some variable or in its period.
    /// </summary>
    public Magnitude Isolation { get; }

    /// <summary>The Floquet multipliers, the largest first, without the 1 that every autonomous orbit has.</summary>
    public IReadOnlyList<Eigenvalue> Multipliers { get; }

    /// <summary>Stable if all multipliers lie inside the unit circle, and unstable if one lies outside.</summary>
    public Stability Stability { get; }

    /// <summary>The exact period of a forced orbit, as it was given.</summary>
    internal string? ExactPeriod { get; private init; }

    /// <summary>Whether the slopes of a forced solution may all be zero at the start, as those of a rest point are.</summary>
    internal bool MayRest { get; private init; }

    /// <summary>Whether <see cref="State"/> is the value before any resets of its instant, which may yet change it.</summary>
    internal bool IsBeforeReset { get; private init; }

    internal bool HasUncertainParameters { get; }

    internal static PeriodicOrbit Free(Finding finding)
    {
        string section = finding.Whole<FreeOrbit>().Section.Condition.Text;
        return new(finding, finding.Unknowns[..^1], finding.Unknowns[^1])
        {
            Section = section,
            IsolatingSection = section,
        };
    }

    /// <summary>The orbit at its next crossing of another section; null if that is not proved.</summary>
    internal static PeriodicOrbit? Moved(Finding finding, FirstReturn map, int bits)
    {
        FreeOrbit subject = finding.Whole<FreeOrbit>();
        BallVector start = finding.Unknowns[..^1].WithPrecision(bits);
        if (subject.Model != map.Model || map.From(start) is not var (_, state, arrival))
        {
            return null;
        }

        if (arrival.IsBetweenResets)
        {
            throw new NoProofException(
                $"The section '{map.Section.Condition.Text}' becomes true between two resets of one instant, at a state that the orbit does not keep.",
                "Give another --section, or leave it to be chosen."
            );
        }

        return new(finding, state, finding.Unknowns[^1])
        {
            Section = map.Section.Condition.Text,
            IsolatingSection = subject.Section.Condition.Text,
            IsBeforeReset = subject.Model.Resets.Count > 0 && !arrival.IsSettled,
        };
    }

    internal static PeriodicOrbit Forced(Finding finding, int bits)
    {
        ForcedOrbit subject = finding.Whole<ForcedOrbit>();
        return new(finding, finding.Unknowns, subject.Model.Constant(subject.Period.Centre, bits))
        {
            ExactPeriod = subject.PeriodText,
            MayRest = subject
                .Model.Field.Value([.. finding.Unknowns, .. finding.Ranges])
                .All(slope => slope.ContainsZero),
        };
    }
}
