using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>Seeks suprema along the marches of a certificate, which it repeats one at a time.</summary>
internal static class MarchSurvey
{
    // A plot shows the run in at least so many legs.
    private const int LeastLegs = 160;

    /// <summary>Gives each summit its ceilings and samples, or returns false if a march cannot be repeated.</summary>
    /// <param name="certificate">A certificate without polynomial sets.</param>
    /// <param name="summits">The searches.</param>
    /// <param name="isDrawn">Whether their bands will be shown.</param>
    /// <param name="progress">Told of each march and formula.</param>
    /// <param name="token">Ends the work with an exception.</param>
    public static bool TryRun(
        Certificate certificate,
        IReadOnlyList<Summit> summits,
        bool isDrawn,
        ProgressMeter? progress,
        CancellationToken token
    )
    {
        Request request = certificate.Marches[0].Request;
        using var controller = new StepController(request.System, request.Options.Family, request.Threads, token);
        using var splitter = new StepController(request.System, MethodFamily.ContinuousGauss, request.Threads, token);
        double done = 0;
        foreach (March original in certificate.Marches)
        {
            // Another release may have saved the run with other steps, which then must be made to land on its end.
            Recorder? recorder = Recorder.Of(Replay.Of(original), certificate, controller)
                ?? Recorder.Of(
                    new(request.Until(certificate.Reached), original.Plan, original.Proved.Origin, tracePoints: 2),
                    certificate,
                    controller
                );
            if (recorder is null)
            {
                return false;
            }

            Rational longest = Rational.Abs(certificate.Reached - certificate.From) / LeastLegs;
            List<Leg> legs =
                isDrawn && certificate.Marches.Count == 1
                    ? [.. recorder.Legs.SelectMany(leg => Shortened(leg, longest, splitter))]
                    : recorder.Legs;
            Mark? latest =
                summits is [{ } first, ..] && first.Latest != certificate.Reached
                    ? legs.LastOrDefault()?.MarkAt(first.Latest, splitter)
                    : null;
            foreach (Summit summit in summits)
            {
                Observable observable = summit.Observable;
                summit.Offer(Sample.Of(observable, certificate.Coverage, recorder.Last));
                summit.Offer(latest is null ? null : Sample.Of(observable, certificate.Coverage, latest));
                summit.Offer(
                    summit.Assertion is null
                        ? Sample.AtEvent(observable, certificate.Coverage, recorder.Path, recorder.Bits)
                        : null
                );
                List<Ceiling> ceilings = new LegSearch(summit, certificate.Coverage, splitter).Run(legs, token);
                summit.Ceilings.Add(
                    summit.Join([.. ceilings, Ceiling.AtEnd(observable, recorder.Path, recorder.Bits)])
                );
                progress?.Report(certificate.Reached, ++done / summits.Count / certificate.Marches.Count);
            }
        }

        return true;
    }

    private static IEnumerable<Leg> Shortened(Leg leg, Rational longest, StepController controller) =>
        Rational.Abs(leg.Length) > longest && leg.Split(new(1, 2), controller) is { } parts
            ? parts.SelectMany(part => Shortened(part, longest, controller))
            : [leg];

    private sealed class Recorder(March march) : IStepObserver
    {
        public List<Leg> Legs { get; } = [];

        public ProvedPath Path => march.Proved;

        public int Bits => Last.Balls[0].Precision;

        public Mark Last { get; private set; } = march.Here();

        // The legs of a new march; null unless it ends where a certificate does, and at an event if that does.
        public static Recorder? Of(March march, Certificate certificate, StepController controller)
        {
            Rational end = certificate.Reached;
            var recorder = new Recorder(march);
            march.Observer = recorder;
            Stop? stop = null;
            while (
                stop is null
                && !march.IsComplete
                && (certificate.EndsAtEvent || (end - march.State.Time).Sign == march.Request.Direction)
            )
            {
                stop = march.Step(controller);
            }

            return stop?.Kind == StopKind.Cancelled ? throw new OperationCanceledException()
                : recorder.Last.Time == end && (march.HasEnded || !certificate.EndsAtEvent) ? recorder
                : null;
        }

        public void Add(ProvedStep step)
        {
            Mark end = march.Here();
            Legs.Add(new(new(Last, march.Proved.LastStretch(), end), step.Recipe.Bits));
            Last = end;
        }
    }
}
