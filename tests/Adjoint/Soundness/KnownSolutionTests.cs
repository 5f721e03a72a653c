using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>Whole solves against closed forms in the time t since the start and a parameter a.</summary>
public class KnownSolutionTests(ITestOutputHelper output)
{
    private const int Bits = 400;

    // A solution is indeterminate where it has ceased to exist, so a certificate that goes too far fails.
    private static readonly Known[] Smooth =
    [
        new("x'=a*x\ninit x=1", (t, a) => [Ball.Exp(a * t)]),
        new("x'=a*y\ny'=-a*x\ninit x=0,y=1", (t, a) => [Ball.Sin(a * t), Ball.Cos(a * t)]),
        new("x'=a*y\ny'=a*x\ninit x=0.1,y=-0.1", (t, a) => [Ball.Exp(-a * t) / 10, -Ball.Exp(-a * t) / 10]),
        new("x'=a*x+y\ny'=a*y\ninit x=0,y=1", (t, a) => [t * Ball.Exp(a * t), Ball.Exp(a * t)]),
        new("x'=a*x^2\ninit x=1/3", (t, a) => [1 / Positive(3 - a * t)]),
        new("x'=a*(1+x^2)/2\ninit x=0", (t, a) => [Ball.Sin(a * t / 2) / Positive(Ball.Cos(a * t / 2))]),
        new("x'=a*x*(1-x)\ninit x=0.1", (t, a) => [1 / (1 + 9 * Ball.Exp(-a * t))]),
        new("x'=a/x\ninit x=2", (t, a) => [Ball.Sqrt(Positive(4 + 2 * a * t))]),
        new("x'=a*sqrt(x)\ninit x=1", (t, a) => [Ball.Square(Positive(1 + a * t / 2))]),
        new("x'=a*exp(-x)\ninit x=1", (t, a) => [Ball.Log(Ball.Exp(Ball.FromRational(1, Bits)) + a * t)]),
        new("x'=a*sin(x)\ninit x=1", (t, a) =>
            [2 * Ball.Atan(Ball.Tan(Ball.FromRational(0.5m, Bits)) * Ball.Exp(a * t))]
        ),
        new("x'=a*x*ln(x)/2\ninit x=1/2", (t, a) => [Ball.Exp(-Ball.Ln2(Bits) * Ball.Exp(a * t / 2))]),
        new("x'=x*cos(3*a*(t-s))\ninit x=1", (t, a) => [Ball.Exp(Ball.Sin(3 * a * t) / (3 * a))]),
        new("x'=1/(1+(5*a*(t-s))^2)\ninit x=0", (t, a) => [Ball.Atan(5 * a * t) / (5 * a)]),
        new("x'=u\ny'=v\nu'=-x/(x^2+y^2)^1.5\nv'=-y/(x^2+y^2)^1.5\ninit x=1,y=0,u=0,v=1", (t, _) =>
            [Ball.Cos(t), Ball.Sin(t), -Ball.Sin(t), Ball.Cos(t)]
        ),
    ];

    private static readonly Known[] Stiff =
    [
        new("x'=-a*x\ninit x=1", (t, a) => [Ball.Exp(-a * t)]),
        new("x'=-a*(x-sin(t-s))+cos(t-s)\ninit x=0", (t, _) => [Ball.Sin(t)]),
        new("x'=-a*(x-cos(t-s))-sin(t-s)\ninit x=1.001", (t, a) => [Ball.Cos(t) + Ball.Exp(-a * t) / 1000]),
        new("x'=-a*x+(a-1)*y\ny'=-y\ninit x=1,y=1", (t, _) => [Ball.Exp(-t), Ball.Exp(-t)]),
        new("x'=-(a+2)*x+a*y^2\ny'=x-y-y^2\ninit x=1,y=1", (t, _) => [Ball.Exp(-2 * t), Ball.Exp(-t)]),
    ];

    [Fact]
    public void KnownSolutionsAreEnclosed() => Check(Smooth, Draw.Numbers(2), Settings.Any, 600);

    [Fact]
    public void KnownStiffSolutionsAreEnclosed() =>
        Check(
            Stiff,
            Draw.Fractions("30", "200", "1e3", "1e6", "1e9"),
            Settings.Damped.Where(options => options.Degree < 4),
            120
        );

    [Fact]
    public void TheTaylorOracleMeetsItsTolerance()
    {
        (Formula x, Formula y) = (Formula.Variable(0), Formula.Variable(1));
        Ball[] found = new TaylorOracle(
            [1 + x * x, y * Formula.Time.Apply("cos"), (1 + x * x) * x.Apply("atan").Apply("tan")],
            200
        )
            .Solve([0, 1, 0], 0, [-1.5m])
            .Single();
        Ball t = Ball.FromRational(-1.5m, Bits);
        Assert.All(found.Zip([Ball.Tan(t), Ball.Exp(Ball.Sin(t)), Ball.Square(Ball.Tan(t)) / 2]), pair =>
            Assert.True(pair.First.Contains(pair.Second))
        );
    }

    private static Ball Positive(Ball value) => value.IsPositive ? value : Ball.Indeterminate;

    private void Check(Known[] problems, Gen<Rational> parameters, Gen<SolveOptions> settings, int count)
    {
        var cases =
            from known in Gen.Elements(problems)
            from a in parameters
            from options in settings
            select (known, a, options);
        List<Verdict> verdicts = Seeded.ForAll(cases, count, drawn =>
        {
            Certificate certificate = Certifier.Solve(
                Problem.Parse($"par a={drawn.a},s={drawn.options.From}\n{drawn.known.Text}"),
                drawn.options
            );
            return Verdict.Of(
                certificate,
                certificate.Points.Select(point =>
                    drawn.known.Solution(
                        Ball.FromRational(point.Time - certificate.From, Bits),
                        Ball.FromRational(drawn.a, Bits)
                    )
                )
            );
        });
        output.WriteLine(Verdict.Summarise(verdicts));
        verdicts.AssertShare(0.5, verdict => verdict.IsInformative, "gave a useful bound");
        verdicts.AssertShare(0.2, verdict => verdict.IsInformative && verdict.Error > 1e-6, "had a large error");
    }

    private sealed record Known(string Text, Func<Ball, Ball, Ball[]> Solution);
}
