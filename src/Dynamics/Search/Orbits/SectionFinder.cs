using Certode.Arbitrary;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics.Search;

/// <summary>Moves the point of a cycle along it to a section, and chooses a section where none is given.</summary>
internal sealed class SectionFinder(RoughFlow flow, Cycle cycle)
{
    // More than one period, so that a crossing at the cycle's own point lies inside the track.
    private const double Periods = 1.25;
    private const int MaxCorrections = 8;

    private readonly Track track = CycleFinder.Round(flow, cycle, Periods);

    /// <summary>A section that one variable crosses steeply at a short decimal, and the cycle at that crossing.</summary>
    /// <exception cref="NoProofException">The cycle has no smooth crossing.</exception>
    public (string Text, Cycle Cycle) Choose()
    {
        double[] calm = track.States[track.CalmPoint(1)];
        double[] ranges = track.Ranges();
        foreach (double[] anchor in (double[][])(flow.Model.IsSmooth ? [cycle.State, calm] : [calm, cycle.State]))
        {
            double[] slopes = flow.Slopes(anchor);
            int k = Enumerable.Range(0, anchor.Length).MaxBy(c => Math.Abs(slopes[c]) / cycle.Scale[c]);
            foreach (int digits in (int[])[1, 2, 4, 8])
            {
                if (!double.IsFinite(slopes[k]) || ranges[k] == 0)
                {
                    break;
                }

                Rational unit = Rational.Pow(10, (int)Math.Floor(Math.Log10(ranges[k])) - digits);
                Rational level = Rational.Floor((Rational.FromDouble(anchor[k]) / unit) + new Rational(1, 2)) * unit;
                string text = $"{flow.Model.Names[k]} {(slopes[k] > 0 ? '>' : '<')} {level}";
                if (
                    Locate(new(flow.Model, text), anchor) is { } located
                    && Math.Abs(flow.Slopes(located.State)[k]) * 2 > Math.Abs(slopes[k])
                )
                {
                    return (text, located);
                }
            }
        }

        throw new NoProofException(
            "What seems to be an orbit was found, but no section that it crosses smoothly.",
            "Give a --section."
        );
    }

    /// <summary>The cycle at its crossing nearest to a point; null if there is none, or it lies at a switch or a reset.</summary>
    public Cycle? Locate(Section section, double[] near)
    {
        if (NearestCrossing(section, near) is not { } time)
        {
            return null;
        }

        for (int round = 0; round < MaxCorrections; round++)
        {
            if (time <= 0 || flow.Shoot(cycle.State, RoughFlow.Exactly(time), int.MaxValue) is not { } shot)
            {
                return null;
            }

            BallVector inputs = flow.Inputs(shot.End);
            double lag = (section.Height(inputs) / section.Speed(inputs)).ToDouble();
            if (!(Math.Abs(lag) < cycle.Period / 4))
            {
                return null;
            }

            if (
                Track.Distance(
                    [.. flow.Slopes(shot.End).Select(slope => slope * lag)],
                    new double[near.Length],
                    cycle.Scale
                ) < 1e-7
            )
            {
                return IsClearCrossing(section, shot.End) ? Polish(section, shot.End) : null;
            }

            time -= lag;
        }

        return null;
    }

    // About the time from the cycle's point to its crossing nearest to a point.
    private double? NearestCrossing(Section section, double[] near)
    {
        double[] heights = [.. track.States.Select(state => section.Height(flow.Inputs(state)).ToDouble())];
        bool Crosses(int index, int direction) =>
            section.Direction != -direction && heights[index - 1] * direction < 0 && heights[index] * direction >= 0;
        double Share(int index) => heights[index - 1] / (heights[index - 1] - heights[index]);
        double[] StateAt(int index) =>
            [.. track.States[index - 1].Zip(track.States[index], (from, to) => double.Lerp(from, to, Share(index)))];

        // Those at the very start come again a period later, where a correction cannot make the time negative.
        IEnumerable<int> crossings = Enumerable
            .Range(1, heights.Length - 1)
            .Where(index =>
                (Crosses(index, 1) || Crosses(index, -1)) && track.Times[index] > (Periods - 1) / 2 * cycle.Period
            );
        return crossings
            .OrderBy(index => Track.Distance(StateAt(index), near, cycle.Scale))
            .Select(index => (double?)double.Lerp(track.Times[index - 1], track.Times[index], Share(index)))
            .FirstOrDefault();
    }

    private Cycle Polish(Section section, double[] state) =>
        new Shooting(flow, cycle.Scale, section: section).Close(state, cycle.Period) is { } closed
        && !cycle.SeemsDegenerate
            ? closed
            : cycle with
            {
                State = state,
            };

    private bool IsClearCrossing(Section section, double[] state)
    {
        const double Clearance = 1e-6;
        BallVector box =
        [
            .. flow.Inputs(state)
                .Select(
                    (entry, c) =>
                        c < state.Length ? entry.Widen(Magnitude.FromDouble(Clearance * cycle.Scale[c])) : entry
                ),
        ];
        return flow.Model.IsClearOfResets(box)
            && flow.Model.Field.Value(box).IsFinite
            && section.IsCrossedIn(flow.Inputs(state));
    }
}
