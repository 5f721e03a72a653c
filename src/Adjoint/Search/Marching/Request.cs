using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Marching;

/// <summary>A problem and checked options, with the defaults filled in.</summary>
internal sealed class Request
{
    private const int MaxFixedSteps = 100_000_000;

    // An earlier end leaves these as they were, so that a plan means the same steps as before.
    private readonly Rational length,
        wholeEnd;

    /// <exception cref="ArgumentException">An option is not valid. The message is fit for users.</exception>
    public Request(Problem problem, SolveOptions options)
    {
        Problem = problem = problem.ForRunFrom(options.From);
        Options = options;
        From = options.From ?? problem.StartTime;
        To = options.To
            ?? From + problem.RunLength
            ?? throw new ArgumentException("The problem has no end time, so one must be given.");
        (length, wholeEnd) = (To - From, To);
        CheckOptions();
        Stops = FindStops();
        System = problem.Frame();
        Conditions =
        [
            .. options.Events.Select(problem.ReadCondition),
            .. options.Until is { } until ? [options.ReadUntil ?? problem.ReadCondition(until)] : (Condition[])[],
        ];
        Require(
            !(options.TwoSided && HasGuards),
            "Two-sided errors need a problem without switches, resets and events."
        );
        Require(
            !(options.TwoSided && HasUncertainInputs),
            "Two-sided errors need exact inputs: with uncertain ones there is no single error."
        );
    }

    private Request(Request whole, Rational end)
    {
        (Problem, Options, System, From, To) = (whole.Problem, whole.Options, whole.System, whole.From, end);
        (length, wholeEnd) = (whole.length, whole.wholeEnd);
        Conditions = whole.Conditions;
        Stops = [.. Array.FindAll(whole.Stops, stop => (end - stop).Sign == whole.Direction), end];
    }

    public Problem Problem { get; }

    public SolveOptions Options { get; }

    /// <summary>
    /// The equations. A switched problem has its own in each mode, and here only names and initial values.
    /// </summary>
    public CompiledSystem System { get; }

    /// <summary>The events to report, followed by the one that ends the run.</summary>
    public Condition[] Conditions { get; }

    /// <summary>Whether there are switches, resets or events.</summary>
    public bool HasGuards => Problem.IsSwitched || Conditions.Length > 0;

    public Rational From { get; }

    public Rational To { get; }

    /// <summary>
    /// The times to report, distinct and in the order in which they are passed. The last is <see cref="To"/>.
    /// </summary>
    public Rational[] Stops { get; }

    public int Threads => Options.Threads ?? Environment.ProcessorCount;

    public bool HasUncertainInputs => System.HasUncertainty;

    /// <summary>The length of the whole run, of which positions are shares.</summary>
    public Rational Span => Rational.Abs(length);

    /// <summary>1, or −1 if time runs backward.</summary>
    public int Direction => length.Sign < 0 ? -1 : 1;

    public bool IsEndedBy(CertifiedEvent found) => Options.Until is not null && found.Index == Conditions.Length - 1;

    /// <summary>The same request with an earlier end.</summary>
    public Request Until(Rational end) => new(this, end);

    /// <summary>About the share of the run that lies before a time.</summary>
    public double Position(Rational time) =>
        time == wholeEnd ? 1 : Math.Min((Size(time - From) / Size(length)).ToDouble(), 1);

    /// <summary>
    /// No chosen step from this share of the run is shorter, so that a march toward a singularity ends. It is 2^-64 of
    /// a unit of time, or of the time that has passed, or of an end time near zero: a transient may be as fast as the
    /// time scale says.
    /// </summary>
    public Rational MinLength(double position)
    {
        double elapsed = Size(length).Log2() + Math.Max(Math.Log2(position), -500);
        return Rational.One.ScaleByPowerOfTwo(
            (int)Math.Floor(Math.Min(Math.Min(elapsed, wholeEnd.IsZero ? 0 : Size(wholeEnd).Log2()), 0)) - 64
        );
    }

    private static Magnitude Size(Rational value) =>
        new BigFloat(value.Numerator, 0).UpperMagnitude / new BigFloat(value.Denominator, 0).UpperMagnitude;

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }

    private void CheckOptions()
    {
        const int Most = SolveOptions.MaxDigits;
        SolveOptions options = Options;
        foreach (string condition in options.Assertions ?? [])
        {
            Require(condition is not null, "An assertion must be a condition such as x < 4.5, not null.");
            Problem.ReadCondition(condition!);
        }

        Require(options.Digits is null || options.Precision is null, "Give either digits or a precision, not both.");
        Require(
            options.Digits is null or (>= 1 and <= Most),
            $"The digits must be from 1 to {Most}, not {options.Digits}."
        );
        Require(
            options.Precision is null or (>= 1 and <= Most),
            $"The precision must be from 1 to {Most} digits, not {options.Precision}."
        );
        Require(
            options.Family is >= MethodFamily.ContinuousGauss and <= MethodFamily.Discontinuous,
            "There is no such family of methods."
        );
        int least = Method.MinDegree(options.Family);
        Require(
            !(options.Degree < least || options.Degree > Method.MaxDegree),
            $"The degree of this method must be from {least} to {Method.MaxDegree}, not {options.Degree}."
        );
        Require(
            options.Threads is null or (>= 1 and <= SolveOptions.MaxThreads),
            $"The threads must be from 1 to {SolveOptions.MaxThreads}, not {options.Threads}."
        );
        if (options.Step is { } step)
        {
            Require(step.Sign > 0, "The step must be positive, also when time runs backward.");
            Require(
                Span <= step * MaxFixedSteps,
                $"The step is too short: the run would take more than {MaxFixedSteps} steps."
            );
        }

        if (options.Every is { } every)
        {
            Require(
                every.Sign > 0,
                "The distance between reported times must be positive, also when time runs backward."
            );
            Require(
                Span <= every * SolveOptions.MaxPoints,
                $"That would report more than {SolveOptions.MaxPoints} times; report less often."
            );
        }

        Require(
            !(options.Times?.Count > SolveOptions.MaxPoints),
            $"At most {SolveOptions.MaxPoints} times can be reported."
        );
    }

    private Rational[] FindStops()
    {
        List<Rational> stops = [];
        if (Options.Every is { } every)
        {
            BigInteger count = Rational.Ceiling(Span / every);
            for (int index = 1; index < count; index++)
            {
                stops.Add(From + every * (index * Direction));
            }
        }

        stops.Add(To);
        return Options.Times is { Count: > 0 } times ? Merge(stops, times) : stops.ToArray();
    }

    private Rational[] Merge(List<Rational> stops, IReadOnlyList<Rational> times)
    {
        foreach (Rational time in times)
        {
            if (time < Rational.Min(From, To) || time > Rational.Max(From, To))
            {
                throw new ArgumentException($"The time {time} lies outside the run from {From} to {To}.");
            }
        }

        Rational[] merged = [.. stops.Concat(times).Distinct().Order()];
        if (Direction < 0)
        {
            Array.Reverse(merged);
        }

        return merged;
    }
}
