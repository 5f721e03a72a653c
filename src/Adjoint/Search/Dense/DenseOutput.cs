using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Dense;

/// <summary>
/// Enclosures at any time of a certificate. Its marches are repeated once, as far as they are needed, to find their
/// meshes.
/// </summary>
/// <param name="certificate">The certificate.</param>
/// <param name="known">The mesh of each march, where they are at hand.</param>
internal sealed class DenseOutput(Certificate certificate, Mesh[]? known = null)
{
    private readonly Lock gate = new();
    private Mesh[]? meshes = known;

    /// <summary>
    /// For <see cref="SolveOptions.Observe"/>: keeps the mesh at once, so that the run need not be repeated.
    /// </summary>
    public static IStepObserver KeepMesh(March march) => new Mesh(march);

    /// <summary>The points at times of the certified range, in the order given.</summary>
    public CertifiedPoint[] At(Rational[] times, CancellationToken token)
    {
        Array.ForEach(times, RequireInside);
        int[] order = [.. Enumerable.Range(0, times.Length)];
        Array.Sort(times, order);
        if (certificate.Reached < certificate.From)
        {
            Array.Reverse(times);
            Array.Reverse(order);
        }

        var points = new CertifiedPoint[times.Length];
        if (certificate.Sets is { } sets)
        {
            foreach ((int index, CertifiedPoint point) in sets.At(times, token).Index())
            {
                points[order[index]] = point.Time == certificate.Reached ? certificate.Final : point;
            }

            return points;
        }

        Read(times, Store, token);
        return points;

        // The last point has the dual's bound too, which can be the better one.
        void Store(int index, MarkHull state) =>
            points[order[index]] = times[index] == certificate.Reached ? certificate.Final : state.ToPoint();
    }

    /// <summary>As <see cref="Read"/>, with the balls of the variables alone, and for polynomial sets too.</summary>
    public void ReadStates(Rational[] times, Action<int, Ball[]> take, CancellationToken token)
    {
        if (certificate.Sets is not { } sets)
        {
            Read(
                times,
                (index, hull) => take(index, hull.Balls[..certificate.Problem.Variables.Count].ToArray()),
                token
            );
            return;
        }

        foreach ((int index, CertifiedPoint point) in sets.At(times, token).Index())
        {
            take(index, [.. point.State]);
        }
    }

    /// <summary>
    /// Hands over the index of each time with the state there, for times of the certified range in the order of the
    /// run.
    /// </summary>
    public void Read(Rational[] times, Action<int, MarkHull> take, CancellationToken token)
    {
        if (times.Length == 0)
        {
            return;
        }

        // A mesh may grow while it is read, so callers take turns.
        lock (gate)
        {
            using var reader = new DenseReader(certificate.Marches[0].Request, token);
            Mesh[] all = MeshesUntil(times[^1], token);
            var hulls = new MarkHull?[times.Length];
            foreach (Mesh mesh in all)
            {
                foreach ((int index, Mark mark) in reader.Read(mesh, times).Index())
                {
                    MarkHull hull = hulls[index] ?? new MarkHull(certificate.Coverage, times[index]);
                    hull.Add(mark);
                    hulls[index] = hull;
                    if (mesh == all[^1])
                    {
                        // Let go at once, as there may be a million times.
                        hulls[index] = null;
                        take(index, hull);
                    }
                }
            }
        }
    }

    private static Mesh Unstarted(March original)
    {
        March march = Replay.Of(original);
        var mesh = new Mesh(march);
        march.Observer = mesh;
        return mesh;
    }

    private void RequireInside(Rational time)
    {
        Rational from = certificate.From;
        Rational reached = certificate.Reached;
        if (time < Rational.Min(from, reached) || time > Rational.Max(from, reached))
        {
            throw new ArgumentException($"The time {time} lies outside the certified run from {from} to {reached}.");
        }
    }

    private Mesh[] MeshesUntil(Rational time, CancellationToken token)
    {
        meshes ??= certificate.Observer is Mesh kept ? [kept] : [.. certificate.Marches.Select(Unstarted)];
        Request request = certificate.Marches[0].Request;
        using var controller = new StepController(request.System, request.Options.Family, request.Threads, token);
        foreach (Mesh mesh in meshes)
        {
            Replay.Until(mesh.March, time, controller, null);
        }

        return meshes;
    }
}
