using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Solving;

/// <summary>Short ways to solve a problem and to judge its balls.</summary>
internal static class Check
{
    public const string Lorenz = "x'=10*(y-x);y'=28*x-y-x*z;z'=x*y-8*z/3;init x=1";

    /// <summary>A problem whose lines are separated by semicolons.</summary>
    public static Problem Parse(string lines) => Problem.Parse(lines.Replace(';', '\n'));

    public static Certificate Solve(string lines, SolveOptions options) => Certifier.Solve(Parse(lines), options);

    /// <summary>A constant expression, to 300 digits.</summary>
    public static Ball Value(string expression) => Parse($"y'=0;init y={expression}").Compile().InitialValues(1000)[0];

    public static void Holds(Ball ball, Ball truth) =>
        Assert.True(ball.IsFinite && ball.Overlaps(truth), $"{ball} misses {truth}");

    public static void Holds(Ball ball, Ball truth, int digits)
    {
        Holds(ball, truth);
        Magnitude size = truth.ContainsZero ? Magnitude.One : truth.UpperMagnitude;
        Assert.True(
            ball.Radius * Magnitude.FromDouble(10).Pow(truth.ContainsZero ? 2 * digits : digits) <= size,
            $"{ball} has too few digits"
        );
    }

    public static void IsCertified(Certificate certificate) =>
        Assert.True(certificate.IsCertified, $"t = {certificate.Reached}: {certificate.Reason}");

    /// <summary>Every number of a result, exactly.</summary>
    public static string[] Fingerprint(Certificate certificate) =>
        [
            .. certificate.Points.SelectMany(point =>
                point.State.Select(ball => $"{point.Time} {ball.Midpoint.ToRational()} {ball.Radius.ToRational()}")
            ),
        ];
}
