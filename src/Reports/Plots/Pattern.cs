namespace Certode.Reports;

/// <summary>The marker and the dashes that tell a curve from the others of its kind where there is no colour.</summary>
/// <param name="Number">The curve's place among those of its kind, from 0.</param>
internal readonly record struct Pattern(int Number)
{
    /// <summary>The radius of a round marker, in pixels.</summary>
    public const double MarkerSize = 3;

    // A star's inner corners lie at this share of the radius of its points.
    private const double Notch = 0.4;

    // Each is a regular polygon or star, turned from having a corner at the top by so many degrees.
    private static readonly (int Corners, double Turn, bool IsStar)[] Shapes =
    [
        (3, 0, false),
        (4, 45, false),
        (3, 180, false),
        (4, 0, false),
        (5, 0, true),
        (3, 90, false),
        (4, 45, true),
        (3, 270, false),
        (4, 0, true),
        (5, 0, false),
        (3, 0, true),
    ];

    /// <summary>The corners of the marker, in units of its size, with y downward; null for a circle.</summary>
    public (double X, double Y)[]? Outline
    {
        get
        {
            if (Number == 0)
            {
                return null;
            }

            (int corners, double turn, bool isStar) = Shapes[(Number - 1) % Shapes.Length];
            int count = isStar ? 2 * corners : corners;

            // These radii give all shapes about the area of the circle.
            double outer = isStar ? 1.7 : 1 + (1.2 / corners);
            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(index =>
                    {
                        (double sine, double cosine) = double.SinCosPi((turn / 180) + (2.0 * index / count));
                        double radius = isStar && index % 2 == 1 ? outer * Notch : outer;
                        return (radius * sine, -radius * cosine);
                    }),
            ];
        }
    }

    /// <summary>
    /// The lengths of dashes and gaps, in pixels: dashes, dots, long dashes, then a dash and ever more dots.
    /// </summary>
    public double[] Dashes =>
        Number switch
        {
            0 => [6, 3],
            1 => [2, 3],
            2 => [14, 4],
            _ =>
            [
                Number % 2 == 1 ? 7 : 16,
                3,
                .. Enumerable.Repeat<double[]>([2, 3], (Number - 1) / 2).SelectMany(dot => dot),
            ],
        };
}
