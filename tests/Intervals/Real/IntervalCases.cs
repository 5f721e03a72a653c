using FsCheck;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.Seeded;

namespace Certode.Intervals.Tests;

internal static class IntervalCases
{
    /// <summary>
    /// Finite doubles of every size, and many near the places where a function changes its behaviour or its method.
    /// </summary>
    public static Gen<double> Numbers =>
        Signed(
            Gen.Frequency(
                (5, Scaled(-4, 4)),
                (2, Scaled(-60, 60)),
                (2, Scaled(-1074, 1023)),
                (1, Gen.OneOf(Scaled(-1074, -950), Scaled(-545, -475), Scaled(505, 515), Scaled(1020, 1023))),
                (
                    2,
                    Near(
                        Gen.Elements(
                            1,
                            1,
                            1,
                            0.2,
                            0.5,
                            1.4142,
                            20,
                            709.782712893384,
                            710.4758600739439,
                            745.1332191019411,
                            1 << 30,
                            1.0 / (1 << 30)
                        )
                    )
                ),
                (2, Near(Scaled(0, 34).Select(turns => Math.Floor(turns) * Math.PI / 2))),
                (
                    1,
                    Gen.Elements(
                        0,
                        1,
                        2,
                        10,
                        double.Epsilon,
                        double.MaxValue,
                        Math.PI,
                        Math.PI / 2,
                        Math.ScaleB(6381956970095103, 797)
                    )
                )
            )
        );

    /// <summary>Bounded intervals: points, narrow ones, ones up to a turn wide, and ones with unrelated ends.</summary>
    public static Gen<Interval> Bounded =>
        from end in Numbers
        from other in Gen.OneOf(
            Gen.Constant(end),
            Near(Gen.Constant(end)),
            Scaled(-3, 2).Select(width => end + width),
            Numbers
        )
        where double.IsFinite(other)
        select new Interval(Math.Min(end, other), Math.Max(end, other));

    public static Gen<(Interval X, Interval Y)> Pairs => Bounded.Zip(Bounded).Select(pair => (pair.Item1, pair.Item2));

    public static double[] Ends(Interval x) => [x.Lower, x.Upper];
}
