using System.Globalization;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Search;

/// <summary>From a problem's guess to a proved periodic orbit.</summary>
internal sealed class OrbitSearch(Model model, Runner runner, DigitGoal goal)
{
    // Under forcing the solution is followed for 1, 2, 4 … periods between tries of Newton's method.
    private const int MaxDoublings = 9;
    private const int MaxForcedSteps = 100_000;
    private const double SketchStep = 1.0 / 128;

    private readonly RoughFlow flow = new(model, runner);
    private readonly double[] guess = RoughFlow.ToDoubles(model.Guess);

    /// <exception cref="NoProofException">None is proved.</exception>
    public Outcome<PeriodicOrbit> Free(string? sectionText, string? periodText)
    {
        Section? given = sectionText is null ? null : new(model, sectionText);
        double? period = periodText is null
            ? null
            : model.Constant(model.ReadPeriod(periodText), RoughFlow.Bits).ToDouble();
        if (period is { } value && !double.IsNormal(value))
        {
            throw new ArgumentException($"The period {periodText} is beyond the range of the search.");
        }

        Cycle cycle = new CycleFinder(flow, OffRest(guess)).Find(period);
        var sections = new SectionFinder(flow, cycle);
        Cycle? located = given is null ? null : sections.Locate(given, guess);
        if (located is not null)
        {
            return Prove(sectionText!, located, goal, PeriodicOrbit.Free);
        }

        if (cycle.SeemsDegenerate && given is not null)
        {
            throw Unproved(cycle);
        }

        (string text, cycle) = sections.Choose();
        return given is null ? Prove(text, cycle, goal, PeriodicOrbit.Free) : ProveElsewhere(text, cycle, given);
    }

    /// <exception cref="NoProofException">None is proved.</exception>
    public Outcome<PeriodicOrbit> Forced(string periodText)
    {
        var subject = new ForcedOrbit(model, periodText, runner);
        if (ResetsInTimeAtStart())
        {
            throw new NoProofException(
                "The guard of a reset may be zero, or jump, exactly at the start time, where a periodic solution could then have two states.",
                "Choose a start time with --from at which no guard does."
            );
        }

        double period = model.Constant(subject.Period.Centre, RoughFlow.Bits).ToDouble();
        Cycle cycle = FindForced(subject.Period, period);
        int bits = MarchPlan.BitsFor(goal.Digits) + 32;
        return Prove(subject, cycle, subject.Period, goal, finding => PeriodicOrbit.Forced(finding, bits));
    }

    private static NoProofException Uncrossed(Section section, Cycle cycle) =>
        new(
            $"What seems to be an orbit of period {Rounded(cycle.Period)} was found, but it is not proved to cross the section '{section.Condition.Text}'. It may miss it, or only touch it.",
            "Give another --section, or leave it to be chosen."
        );

    private static string Rounded(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    // No cycle attracts a rest point, but one may attract all that lies beside it.
    private double[] OffRest(double[] state)
    {
        const double Nudge = 1e-3;
        return flow.Slopes(state).All(slope => slope == 0)
            ? [.. state.Select((value, c) => value + (Nudge * Math.Max(Math.Abs(value), 1) / (c + 1)))]
            : state;
    }

    // Two unrelated states tell a guard of the time from one that merely passes through the guess.
    private bool ResetsInTimeAtStart() =>
        !model.IsClearOfResets(flow.Inputs(guess))
        && !model.IsClearOfResets(flow.Inputs(guess.Select((value, c) => value + (Math.E / (c + 3)))));

    private Outcome<PeriodicOrbit> Prove(
        string section,
        Cycle cycle,
        DigitGoal digits,
        Func<Finding, PeriodicOrbit> state
    ) => Prove(new FreeOrbit(model, section, runner), cycle, RoughFlow.Exactly(cycle.Period), digits, state);

    // The orbit is proved on a smooth section, and followed from there to the given one.
    private Outcome<PeriodicOrbit> ProveElsewhere(string section, Cycle cycle, Section given)
    {
        const int SpareDigits = 10;
        var map = new FirstReturn(model, given.Condition.Text, Rational.FromDouble(2 * cycle.Period), runner);
        Magnitude[] scale = [.. cycle.Scale.Select(size => Magnitude.FromDouble(size))];
        Outcome<PeriodicOrbit> With(int digits) =>
            Prove(section, cycle, new(digits), finding =>
                PeriodicOrbit.Moved(finding, map, MarchPlan.BitsFor(digits) + 32) ?? throw Uncrossed(given, cycle)
            );
        bool FallsShort(Outcome<PeriodicOrbit> outcome) =>
            model.Deviations.Count == 0 && goal.MissingBits([.. outcome.Proved!.State], scale) > 0;

        // A value that is zero needs twice the digits.
        Outcome<PeriodicOrbit> outcome = With(goal.Digits + SpareDigits);
        outcome = FallsShort(outcome) ? With(2 * (goal.Digits + SpareDigits)) : outcome;
        return FallsShort(outcome) ? outcome with { Reason = goal.Shortfall, Advice = Outcome.StillHolds } : outcome;
    }

    private Cycle FindForced(Quantity span, double period)
    {
        double[] state = guess;
        Cycle? fallback = null;
        for (int doubling = 0; doubling <= MaxDoublings && flow.Steps < MaxForcedSteps; doubling++)
        {
            double[] scale = flow.Trace(state, span, period, MaxForcedSteps, null).Scale();
            Cycle? cycle = new Shooting(flow, scale, span).Close(state, period);
            if (cycle is not null && (doubling == 0 || cycle.SeemsToAttract))
            {
                Track round = flow.Trace(cycle.State, span, period, MaxForcedSteps, null);
                return cycle with
                {
                    Scale = [.. round.Scale().Zip(scale, (size, outer) => Math.Max(size, outer / 1024))],
                };
            }

            fallback ??= cycle;
            for (int turn = 0; turn < 1 << doubling && flow.Steps < MaxForcedSteps; turn++)
            {
                state = flow.Shoot(state, span, MaxForcedSteps)?.End
                    ?? throw new NoProofException(
                        $"The solution from the guess cannot be followed. {runner.LastStop?.Reason}",
                        "Start from a nearer guess."
                    );
            }
        }

        return fallback ?? throw RootFinder.TooFar("periodic solution");
    }

    private Outcome<PeriodicOrbit> Prove(
        IInvariant subject,
        Cycle cycle,
        Quantity span,
        DigitGoal digits,
        Func<Finding, PeriodicOrbit> state
    )
    {
        double[] period = subject is FreeOrbit ? [cycle.Period] : [];
        var search = new InvariantSearch(
            subject,
            [.. cycle.Scale.Concat(period).Select(size => Magnitude.FromDouble(size))],
            digits
        );
        int lastBits = cycle.SeemsDegenerate ? 2 * ZeroSearch.FirstBits : ZeroSearch.LastBits;
        Finding finding = search.Prove(BallVector.FromDoubles(cycle.State.Concat(period)), lastBits)
            ?? throw Unproved(cycle);
        var sketcher = new RoughFlow(model, Runner.Create(1, null, CancellationToken.None));
        return Outcome.Of(model.Problem, state(finding), search.Shortfall) with
        {
            Sketch = () => sketcher.Trace(cycle.State, span, cycle.Period, int.MaxValue, SketchStep),
        };
    }

    private NoProofException Unproved(Cycle cycle)
    {
        string found = $"A solution that seems to close up after {Rounded(cycle.Period)} was found";
        if (cycle.SeemsDegenerate)
        {
            return new(
                $"{found}, but it has a multiplier of about 1. It seems to lie in a family of orbits, as a conserved quantity gives, or to be a very slow spiral or at a bifurcation; no single orbit is isolated.",
                "Eliminate one variable for each conserved quantity, or change a parameter slightly."
            );
        }

        string cause = runner.LastStop is { } stop ? $" The last run that stopped said: {stop.Reason}" : "";
        return new(
            $"{found}, but no box about it passes the test.{cause}",
            "Try another --section, or change a parameter slightly."
        );
    }
}
