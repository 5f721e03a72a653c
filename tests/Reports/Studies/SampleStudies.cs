using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Studies;

namespace Certode.Reports.Tests.Studies;

/// <summary>
/// Studies with made-up figures, so that a snapshot changes with the report and never with the solver.
/// </summary>
internal static class SampleStudies
{
    private static readonly Problem Growth = Problem.Parse("x' = x\ny' = -y\ninit x=1, y=1", "growth <&>");

    public static Study Named(string name) =>
        name switch
        {
            "stability" => Stability(),
            "convergence" => Convergence(),
            "stepsize" => StepSize(),
            _ => Computability(),
        };

    public static Reproduction Paper() =>
        new(isFull: false)
        {
            StepSize = StepSize(),
            FirstDegree = StepSize(),
            FirstDegreeEarly = StepSize(),
            Claims =
            [
                ClaimRules.Near("Section 1", "A time", "40", 41.26, Basis.Proved),
                ClaimRules.Near("Section 1", "A time that was not run", "1025", null, Basis.Measured),
                ClaimRules.Constant("Table 3", "C2, a constant", "3.1e-5", -4),
                ClaimRules.Near("Table 3", "S_C, a slope", "-0.5", -0.8, Basis.Extrapolated),
            ],
        };

    private static StudyContext Context(StudyOptions options) => new(Growth, options with { To = 20 }, null, default);

    private static StabilityPoint Point(int time)
    {
        FactorSet Factors(int exponent) =>
            new(
                Magnitude.FromDouble(1, exponent),
                Magnitude.FromDouble(9, exponent),
                Magnitude.FromDouble(3, exponent),
                Magnitude.FromDouble(2, exponent)
            );
        return new StabilityPoint(time, [Factors(time * 3 / 2), Factors(-time)], 2, 8);
    }

    private static StabilityStudy Stability() =>
        new(
            Context(new() { Every = 4 }),
            Certifier.Solve(Growth, new() { To = 20, Digits = 3 }),
            [.. Enumerable.Range(1, 5).Select(k => Point(4 * k))]
        );

    private static ConvergenceStudy Convergence()
    {
        DegreeResult Result(int degree, int? agrees, int horizon, string limit) =>
            new(
                new Method(MethodFamily.Discontinuous, degree),
                agrees is int time ? (Rational)time : (Rational?)null,
                agrees is not null,
                new CertifiedHorizon(horizon, limit),
                [
                    .. Enumerable
                        .Range(1, 3)
                        .Select(k => new DegreeSample(
                            5 * k,
                            k * k,
                            agrees is null ? null : Magnitude.PowerOfTwo((7 * k) - (10 * degree)),
                            Magnitude.PowerOfTwo((7 * k) - 50)
                        )),
                ]
            );
        return new ConvergenceStudy(
            Context(new() { Degrees = [3, 6], Family = MethodFamily.Discontinuous }),
            15,
            "dG(6) stopped at t = 15, where a divisor may be zero",
            30,
            new Rational(1, 10),
            new Rational(1, 1_000_000),
            [Result(3, 7, 2, "the tolerance"), Result(6, null, 15, "a step that failed")]
        );
    }

    private static StepSizeStudy StepSize()
    {
        (double Step, double Error, ErrorRegime Regime)[] curve =
        [
            (1e-6, 2.1e-4, ErrorRegime.Roundoff),
            (1e-5, 6.2e-5, ErrorRegime.Roundoff),
            (1e-4, 2.2e-5, ErrorRegime.Roundoff),
            (1e-3, 1.1e-5, ErrorRegime.Neither),
            (2e-3, 8.3e-5, ErrorRegime.Discretisation),
            (4e-3, 1.3e-3, ErrorRegime.Discretisation),
            (8e-3, 2.1e-2, ErrorRegime.Discretisation),
            (1, double.NaN, ErrorRegime.Neither),
        ];
        StepSizePoint[] points =
        [
            .. curve.Select(point => new StepSizePoint(
                point.Step,
                32,
                point.Error,
                Magnitude.FromDouble(2e-6 / Math.Sqrt(point.Step)),
                Magnitude.FromDouble(3e-6 / point.Step),
                point.Regime
            )),
        ];
        return new StepSizeStudy(
            Context(new() { Effort = 0.5 }),
            20,
            null,
            Point(20),
            [Ball.One.Widen(Magnitude.PowerOfTwo(-80))],
            [new StepSizeCurve(new Method(default, 2), points)]
        );
    }

    private static ComputabilityStudy Computability() =>
        new(Context(new() { Precisions = [8, 10, 30], Horizon = 100 }), Stability(), StepSize(), (_, digits, _) =>
            digits < 30
                ? new CertifiedHorizon(new Rational((7 * digits) - 30, 3), "the tolerance")
                : new CertifiedHorizon(20, null)
        );
}
