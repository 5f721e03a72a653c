using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Enclosures at any time of a certificate. Its marches are repeated once, as far as they are needed, to find their meshes.</summary>
/// <param name="certificate">The certificate.</param>
/// <param name="known">The mesh of each march, where they are at hand.</param>
internal sealed class DenseOutput(Certificate certificate, Mesh[]? known = null)
{
    private const int AuxiliaryGuardBits = 32;

    private readonly Lock gate = new();
    private Mesh[]? meshes = known;

    /// <summary>For <see cref="SolveOptions.Observe"/>: keeps the mesh at once, so that the run need not be repeated.</summary>
    public static IStepObserver KeepMesh(March march) => new Mesh(march);

    /// <summary>The points at times of the certified range, in the order given.</summary>
    public CertifiedPoint[] At(Rational[] times, CancellationToken token)
    {
        (Rational low, Rational high) = (
            Rational.Min(certificate.From, certificate.Reached),
            Rational.Max(certificate.From, certificate.Reached)
        );
        int[] order = new int[times.Length];
        for (int index = 0; index < order.Length; index++)
        {
            order[index] =
                times[index] >= low && times[index] <= high
                    ? index
                    : throw new ArgumentException(
                        $"The time {times[index]} lies outside the certified run from {certificate.From} to {certificate.Reached}."
                    );
        }

        Array.Sort(times, order);
        if (certificate.Reached < certificate.From)
        {
            Array.Reverse(times);
            Array.Reverse(order);
        }

        var points = new CertifiedPoint[times.Length];
        Read(
            times,
            (index, state) =>
                points[order[index]] =
                    times[index] == certificate.Reached ? certificate.Final : PointAt(times[index], state),
            token
        );
        return points;
    }

    /// <summary>Hands over the index of each time with the state there, for times of the certified range in the order of the run.</summary>
    public void Read(Rational[] times, Action<int, Ball[]> take, CancellationToken token)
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
            int index = 0;
            foreach (Ball[] state in all.Length == 1 ? reader.Read(all[0], times) : HullOver(all, reader, times))
            {
                take(index++, state);
            }
        }
    }

    private static Ball[][] HullOver(Mesh[] pieces, DenseReader reader, Rational[] times)
    {
        var hulls = new Ball[times.Length][];
        foreach (Mesh mesh in pieces)
        {
            int index = 0;
            foreach (Ball[] state in reader.Read(mesh, times))
            {
                for (int c = 0; c < state.Length && hulls[index] is { } hull; c++)
                {
                    state[c] = Ball.Hull(state[c], hull[c]);
                }

                hulls[index++] = state;
            }
        }

        return hulls;
    }

    private static Mesh Unstarted(March original)
    {
        March march = Replay.Of(original);
        var mesh = new Mesh(march);
        march.Observer = mesh;
        return mesh;
    }

    private Mesh[] MeshesUntil(Rational time, CancellationToken token)
    {
        meshes ??= certificate.Observer is Mesh kept ? [kept] : [.. certificate.Marches.Select(Unstarted)];
        Request request = certificate.Marches[0].Request;
        using var stepper = new Stepper(request.System, request.Options.Family, request.Threads, token);
        foreach (Mesh mesh in meshes)
        {
            Replay.Until(mesh.March, time, stepper, null);
        }

        return meshes;
    }

    private CertifiedPoint PointAt(Rational time, Ball[] state)
    {
        Request request = certificate.Marches[0].Request;
        int bits = state[0].Precision + AuxiliaryGuardBits;
        Ball[] auxiliaries =
            request.Problem.Auxiliaries.Count == 0
                ? []
                : request.System.Auxiliaries.Evaluate(state, Ball.FromRational(time, bits), bits);
        return new(
            time,
            new(request.Problem.Variables, state[..request.Problem.Variables.Count]),
            new(request.Problem.Auxiliaries, auxiliaries)
        );
    }
}
