using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>
/// Runs several degrees over one mesh together, so that each run serves both of its neighbours and none is stored.
/// </summary>
internal sealed class Lockstep : IDisposable
{
    private const int StepsPerRound = 64;
    private const int SampleCount = 2000;

    /// <summary>When digits are dropped, rounding stays this far below the run's error.</summary>
    private const int SpareBits = 40;

    private readonly StudyContext context;
    private readonly Rational step;
    private readonly Magnitude limit;
    private readonly Lane[] lanes;

    public Lockstep(StudyContext context, Method[] methods, int precision, Rational step, Rational tolerance)
    {
        (this.context, this.step, limit, Reached) = (context, step, RoundNumbers.Size(tolerance), context.From);
        lanes =
        [
            .. methods.Select(method => new Lane(
                method,
                new HorizonRun(context, precision, tolerance) { Degree = method.Degree, Length = step }
            )),
        ];
    }

    /// <summary>Whether each run drops the digits that lie far below its difference from its neighbour.</summary>
    public bool DropsDigits { get; init; }

    public Rational Reached { get; private set; }

    /// <summary>Set if a run that was still needed could not take a step.</summary>
    public string? Reason { get; private set; }

    public void Run()
    {
        long total = (long)Rational.Ceiling(context.Span / step),
            stride = (total + SampleCount - 1) / SampleCount;
        for (long done = 0; done < total; done += StepsPerRound)
        {
            Lane[] running = [.. lanes.Where((lane, k) => IsNeeded(k))];
            if (running.Length == 0)
            {
                return;
            }

            context.Report("Running the degrees side by side", (double)done / total);
            Rational[] mesh =
            [
                .. Enumerable
                    .Range(1, (int)Math.Min(StepsPerRound, total - done))
                    .Select(k =>
                        done + k == total ? context.To : context.From + (step * context.Direction * (done + k))
                    ),
            ];
            Array.ForEach(lanes, lane => lane.Round.Clear());
            context.Map(null, running, lane => lane.Advance(mesh));
            for (int k = 0; k < lanes.Length; k++)
            {
                Compare(lanes[k], k + 1 < lanes.Length ? lanes[k + 1] : null, mesh, index =>
                    (done + index + 1) % stride == 0
                );
            }

            if (DropsDigits)
            {
                DropDigits();
            }

            int furthest = running.Max(lane => lane.Round.Count);
            Reached = furthest > 0 ? mesh[furthest - 1] : Reached;
        }
    }

    public DegreeResult[] Results() =>
        [
            .. lanes.Select(lane => new DegreeResult(
                lane.Method,
                lane == lanes[^1] ? null : lane.AgreesUntil,
                lane.HasParted,
                lane.Run.Horizon,
                lane.Samples
            )
            {
                LastState = lane.Run.State,
            }),
        ];

    public void Dispose() => Array.ForEach(lanes, lane => lane.Run.Dispose());

    private static Magnitude Distance(BigFloat[] left, BigFloat[] right) =>
        left.Select((value, k) => BigFloat.Add(value, -right[k], 60, out _).UpperMagnitude).Aggregate(Magnitude.Max);

    private bool IsNeeded(int k) =>
        lanes[k].Run.Failure is null && (lanes[k].Run.Horizon.Limit is null || IsComparing(k) || IsComparing(k - 1));

    private bool IsComparing(int k) =>
        k >= 0
        && k + 1 < lanes.Length
        && !lanes[k].HasParted
        && lanes[k].Run.Failure is null
        && lanes[k + 1].Run.Failure is null;

    private void Compare(Lane lane, Lane? next, Rational[] mesh, Func<int, bool> isSampled)
    {
        Magnitude? difference = null;
        for (int index = 0; index < lane.Round.Count; index++)
        {
            (BigFloat[] state, Magnitude bound) = lane.Round[index];
            difference = index < next?.Round.Count ? Distance(state, next.Round[index].State) : null;
            bool parts = !lane.HasParted && difference > limit;
            lane.HasParted |= parts;
            lane.AgreesUntil = lane.HasParted || difference is null ? lane.AgreesUntil : mesh[index];
            if (parts || isSampled(index))
            {
                lane.Samples.Add(new DegreeSample(mesh[index], state[0].ToDouble(), difference, bound));
            }
        }

        if (
            lane.Run.Failure is { } failure
            && !lane.HasParted
            && (next is not null || lane.Run.Time == lane.Run.Horizon.Time)
        )
        {
            Reason ??= $"{lane.Method} stopped at t = {lane.Run.Time}, where {failure}";
        }

        lane.Difference = difference;
    }

    private void DropDigits()
    {
        foreach ((int k, Lane lane) in lanes.Index())
        {
            // The highest degree must stay a fit reference for the one below, however loose its own bound is.
            Magnitude? error =
                k + 1 < lanes.Length
                    ? lane.Difference
                    : Magnitude.Min(lane.Run.Bound, lanes[k - 1].Difference ?? Magnitude.Infinity);
            if (error is { IsZero: false, IsFinite: true } known)
            {
                lane.Run.KeepAtMost(
                    (int)
                        Math.Clamp(
                            lane.Run.State.Max(value => value.Top) - known.Exponent + SpareBits,
                            2 * SpareBits,
                            int.MaxValue
                        )
                );
            }
        }
    }

    private sealed class Lane(Method method, HorizonRun run)
    {
        public Method Method => method;

        public HorizonRun Run { get; } = run;

        public List<(BigFloat[] State, Magnitude Bound)> Round { get; } = [];

        public List<DegreeSample> Samples { get; } = [];

        public Rational AgreesUntil { get; set; } = run.Time;

        public bool HasParted { get; set; }

        /// <summary>The latest distance from the next degree.</summary>
        public Magnitude? Difference { get; set; }

        public int Advance(Rational[] mesh)
        {
            while (Round.Count < mesh.Length && Run.TryAdvance(mesh[Round.Count]))
            {
                Round.Add((Run.State, Run.Bound));
            }

            return Round.Count;
        }
    }
}
