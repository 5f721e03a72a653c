using Certode.Adjoint.Search.Dense;

namespace Certode.Dynamics.Search;

/// <summary>Points along a solution, in doubles and with no bound.</summary>
internal sealed class Track
{
    // A return counts from this share of the way out. Polygons are too coarse for much less.
    private const double FarthestReturn = 0.3;
    private const int MaxReturns = 40;

    public List<double> Times { get; } = [];

    public List<double[]> States { get; } = [];

    /// <summary>The ends of the steps.</summary>
    public List<double> Mesh { get; } = [];

    public double Duration => Math.Abs(Times[^1] - Times[0]);

    public static double Distance(double[] left, double[] right, double[] scale) =>
        Math.Sqrt(left.Select((value, c) => Math.Pow((value - right[c]) / scale[c], 2)).Sum());

    public void Add(double time, double[] state)
    {
        Times.Add(time);
        States.Add(state);
    }

    /// <summary>Adds a track that starts where this one ends.</summary>
    public void Append(Track next)
    {
        double offset = Times.Count == 0 ? 0 : Times[^1];
        int skipped = Times.Count == 0 ? 0 : 1;
        Times.AddRange(next.Times.Skip(skipped).Select(time => time + offset));
        States.AddRange(next.States.Skip(skipped));
        Mesh.AddRange(next.Mesh.Skip(skipped).Select(time => time + offset));
    }

    /// <summary>The distance between each variable's extremes.</summary>
    public double[] Ranges() =>
        [
            .. Enumerable
                .Range(0, States[0].Length)
                .Select(c => States.Max(state => state[c]) - States.Min(state => state[c])),
        ];

    /// <summary>A size for each variable: its range, but not so little that rounding would show.</summary>
    public double[] Scale()
    {
        const double LeastShare = 1e-3;
        return
        [
            .. Ranges()
                .Select((range, c) => Math.Max(range, LeastShare * Math.Abs(States[0][c])))
                .Select(size => size > 1e-200 ? size : 1),
        ];
    }

    /// <summary>The point nearest the middle of the longest step in the later part of the track. The flow is slow and smooth there.</summary>
    public int CalmPoint(double laterShare)
    {
        int[] steps =
        [
            .. Enumerable
                .Range(1, Mesh.Count - 1)
                .Where(step => Math.Abs(Times[^1] - Mesh[step]) <= laterShare * Duration),
        ];
        int longest = steps.MaxBy(step => Math.Abs(Mesh[step] - Mesh[step - 1]));
        double middle = (Mesh[longest] + Mesh[longest - 1]) / 2;
        return Enumerable.Range(0, Times.Count).MinBy(index => Math.Abs(Times[index] - middle));
    }

    /// <summary>The passes near one point that go the same way as it, after it (+1) or before it (−1), in that order.</summary>
    public List<CloseReturn> ReturnsTo(int anchor, int direction, double[] scale)
    {
        List<CloseReturn> returns = [];
        double[]? heading = null;
        double farthest = 0;
        double sinceLast = 0;
        CloseReturn? nearest = null;
        for (
            int index = anchor + direction;
            index >= 0 && index < Times.Count && returns.Count < MaxReturns;
            index += direction
        )
        {
            double[] from = Offset(index - direction, anchor, scale);
            double[] along = Offset(index, index - direction, scale);
            heading ??= along;
            double share = Math.Clamp(-Dot(from, along) / Math.Max(Dot(along, along), double.Epsilon), 0, 1);
            double gap = Math.Sqrt(from.Select((value, c) => Math.Pow(value + (share * along[c]), 2)).Sum());
            if (gap < FarthestReturn * sinceLast && Dot(along, heading) > 0 && !(gap / farthest >= nearest?.Gap))
            {
                double time = double.Lerp(Times[index - direction], Times[index], share);
                nearest = new(Math.Abs(time - Times[anchor]), gap / farthest);
            }

            double distance = Distance(States[index], States[anchor], scale);
            if (nearest is not null && distance > FarthestReturn * sinceLast)
            {
                returns.Add(nearest);
                nearest = null;
                sinceLast = 0;
            }

            sinceLast = Math.Max(sinceLast, distance);
            farthest = Math.Max(farthest, distance);
        }

        return returns;
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (x, y) => x * y).Sum();

    private double[] Offset(int index, int from, double[] scale) =>
        [.. States[index].Select((value, c) => (value - States[from][c]) / scale[c])];
}

/// <summary>A pass near an earlier point.</summary>
/// <param name="Time">The time between the two.</param>
/// <param name="Gap">Their distance, as a share of the farthest that the solution went between them.</param>
internal sealed record CloseReturn(double Time, double Gap);
