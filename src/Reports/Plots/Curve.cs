namespace Certode.Reports;

/// <summary>One line or set of markers of a <see cref="Plot"/>.</summary>
internal sealed record Curve(
    Html Name,
    (double X, double Y)[] Points,
    Evidence Evidence,
    bool IsJoined,
    int ColourIndex
)
{
    // Colours that stay apart under the common kinds of colour blindness.
    private static readonly string[] Palette =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#aa3377",
        "#333333",
        "#e69f00",
        "#56b4e9",
        "#999933",
    ];

    public bool IsThin { get; init; }

    /// <summary>Whether it has an entry in the legend.</summary>
    public bool IsNamed => Name.ToString().Length > 0;

    public Pattern Pattern { get; init; }

    /// <summary>Solid lines cannot differ in their dashes, so each but the first carries a few markers.</summary>
    public bool IsMarkedLine => IsJoined && Evidence == Evidence.Proved && Pattern.Number > 0;

    public string Colour => Palette[ColourIndex % Palette.Length];

    public static bool IsDrawable((double X, double Y) point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    /// <summary>
    /// About <paramref name="limit"/> of the points, in order. Each run of them keeps its extremes and a gap, so no
    /// spike is lost.
    /// </summary>
    public IEnumerable<(double X, double Y)> Thinned(int limit)
    {
        if (Points.Length <= limit)
        {
            return Points;
        }

        const int KeptOfRun = 4;
        int run = (int)Math.Ceiling((double)Points.Length * KeptOfRun / limit);
        var kept = new SortedSet<int> { 0, Points.Length - 1 };
        foreach (int[] indices in Enumerable.Range(0, Points.Length).Chunk(run))
        {
            int[] drawn = [.. indices.Where(i => IsDrawable(Points[i]))];
            kept.UnionWith(indices.Where(i => !IsDrawable(Points[i])).Take(1));
            if (drawn.Length > 0)
            {
                kept.UnionWith([
                    drawn.MinBy(i => Points[i].X),
                    drawn.MaxBy(i => Points[i].X),
                    drawn.MinBy(i => Points[i].Y),
                    drawn.MaxBy(i => Points[i].Y),
                ]);
            }
        }

        return kept.Select(i => Points[i]);
    }
}
