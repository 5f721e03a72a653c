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
            Recorder? recorder = Recorder.Of(Replay.Of(original), certificate.Reached, controller)
                ?? Recorder.Of(
                    new(request.Until(certificate.Reached), original.Plan, original.Proved.Origin, tracePoints: 2),
                    certificate.Reached,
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
            foreach (Summit summit in summits)
            {
                summit.Offer(Sample.Of(summit.Observable, certificate.Coverage, recorder.Last));
                List<Ceiling> ceilings = new LegSearch(summit, certificate.Coverage, splitter).Run(legs, token);
                summit.Ceilings.Add(summit.Join([.. ceilings, Ceiling.At(summit.Observable, recorder.Last)]));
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

        public Mark Last { get; private set; } = march.Here();

        // The legs of a new march up to a time; null unless it has a mesh point there.
        public static Recorder? Of(March march, Rational end, StepController controller)
        {
            var recorder = new Recorder(march);
            march.Observer = recorder;
            Stop? stop = null;
            while (stop is null && !march.IsComplete && (end - march.State.Time).Sign == march.Request.Direction)
            {
                stop = march.Step(controller);
            }

            return stop?.Kind == StopKind.Cancelled ? throw new OperationCanceledException()
                : recorder.Last.Time == end ? recorder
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
