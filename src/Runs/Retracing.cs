using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Runs;

/// <summary>
/// Runs the tube and the dual over steps that are already proved, march by march, and adds the values at new times.
/// </summary>
/// <param name="request">What the steps were taken for.</param>
/// <param name="newTimes">
/// Its stops are further times to report. Those that the marches do not reach are left out.
/// </param>
/// <param name="token">Ends the work with an exception.</param>
internal sealed class Retracing(Request request, Request? newTimes, CancellationToken token)
{
    private readonly List<March> marches = [];
    private readonly List<Mesh> meshes = [];

    public March Current => marches[^1];

    public IReadOnlyList<March> Marches => marches;

    /// <summary>
    /// Whether a step starts where a march stands, and goes toward its next reported time without passing it.
    /// </summary>
    public static bool Continues(March march, ProvedStep step)
    {
        int direction = (march.Request.To - march.Request.From).Sign;
        return !march.IsComplete
            && step.Start == march.State.Time
            && (step.End - step.Start).Sign == direction
            && (march.Request.Stops[march.Marks.Count] - step.End).Sign != -direction;
    }

    /// <summary>Begins the next march.</summary>
    public void Begin(MarchPlan plan, Ball[] start)
    {
        // Only the first march is drawn.
        marches.Add(new(request, plan, start, marches.Count == 0 ? March.TracePointsFor(request) : 2));
        if (newTimes is not null)
        {
            meshes.Add(new(Current));
            Current.Observer = meshes[^1];
        }
    }

    /// <summary>Takes a step that <see cref="Continues"/> the current march; false if the tube cannot.</summary>
    public bool TryAdd(ProvedStep step, MarchState next)
    {
        token.ThrowIfCancellationRequested();
        return Current.TryAccept(step, next);
    }

    /// <summary>What the marches prove together, at the run's own times. They must all stand at one time.</summary>
    public Theorem Conclude()
    {
        marches[0].Trace.Add(marches[0].Here());
        return Theorem
            .Of(March.Cover(marches), marches.ConvertAll(march => march.Conclude()))
            .Covering(request.Options.ExactTimes);
    }

    /// <summary>The certificate of a theorem at the run's own times, with the new times among its points.</summary>
    public Certificate Certify(Theorem theorem, Stop? stop) =>
        WithNewTimes(new(request, marches, theorem, stop), [.. meshes], stop);

    /// <summary>
    /// The same from the steps of another run, where those that were added here do not reach the end.
    /// </summary>
    public Certificate CertifyInstead(Certificate other, Stop? stop) =>
        WithNewTimes(new(request, other.Marches, other.Theorem, stop), null, stop);

    private Certificate WithNewTimes(Certificate certificate, Mesh[]? known, Stop? stop)
    {
        Theorem theorem = certificate.Theorem;
        if (newTimes is null)
        {
            return certificate;
        }

        Rational Distance(Rational time) => Rational.Abs(time - request.From);
        Rational[] added =
        [
            .. newTimes
                .Stops.Except(theorem.Points.Select(point => point.Time))
                .Where(time => Distance(time) < Distance(certificate.Reached))
                .OrderBy(Distance),
        ];
        List<MarkHull> hulls = [];
        new DenseOutput(certificate, known).Read(added, (_, hull) => hulls.Add(hull), token);
        Theorem whole = theorem.Including(hulls).Covering(newTimes.Options.ExactTimes);
        return new(request, certificate.Marches, whole, stop ?? Caveats.UncoveredFormula(newTimes, whole));
    }
}
