using Certode.Arbitrary;
using Certode.Galerkin.Tests.Oracles;
using FsCheck.Fluent;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Switching;

/// <summary>Real powers of quantities that are zero.</summary>
public class PowerTests
{
    private const int Digits = 12;

    [Theory]
    [InlineData("x'=1;y'=x^1.5", 4, "64/5")]
    [InlineData("y'=sqrt(t)", 4, "16/3")]
    [InlineData("y'=t^pi", 1, "1/(pi+1)")]
    [InlineData("x'=1-x;y'=x^1.5*(1-x)", 2, "(1-exp(-2))^2.5/2.5")]
    [InlineData("x'=1-x;y'=x^0.1*(1-x)", 2, "(1-exp(-2))^1.1/1.1")]
    [InlineData("x'=-x;y'=1+x^0.3/(x^0.3+2^0.3)", 9, "9")]
    [InlineData("u'=heav(t-1)-u;x'=u-x;y'=(x/3)^0.5*(u-x)", 3, "2*((1-3*exp(-2))/3)^1.5")]
    [InlineData("u'=1;v'=u;x'=v;w'=-w;y'=(x+w)^0.5", 1, "0.4/sqrt(6)")]
    [InlineData("x'=heav(t-1);y'=1/(1+sqrt(x))", 2, "3-2*ln(2)")]
    [InlineData("x'=-x;y'=(1-x)^1.5*x;init x=1", 1, "(1-exp(-1))^2.5/2.5")]
    [InlineData("x'=1-x-heav(t-1);y'=(1-x)^1.5*x;init x=1", 2, "(1-exp(-1))^2.5/2.5")]
    [InlineData("x'=-1;y'=(-x)^1.5", 1, "2/5")]
    [InlineData("x'=-1;y'=x^1.5", -1, "-2/5")]
    [InlineData("x'=sin(t);y'=x^0.7*sin(t)", 2, "(1-cos(2))^1.7/1.7")]
    [InlineData("u'=1;x'=sqrt(u);y'=sqrt(x)", 1, "sqrt(2/3)/1.75")]
    [InlineData("u'=2*t;y'=2*t+u^1.5-y^1.5", 1, "1")]
    [InlineData("y'=y^1.5+heav(t-9)", 2, "0")]
    [InlineData("x'=cos(t);y'=max(x,0)^1.5*cos(t)", 7, "sin(7)^2.5/2.5")]
    [InlineData("x'=cos(t);y'=sqrt(abs(x))*cos(t)", 4, "-(-sin(4))^1.5/1.5")]
    [InlineData("x'=2*t;y'=max(x,0)^1.5", 1, "1/4")]
    [InlineData("y'=if(t<1)then((1-t)^0.5)else((t-1)^1.5)", 2, "2/3+2/5")]
    [InlineData("u'=3;w'=-4;y'=(u^2+w^2)^0.75", 1, "5^1.5/2.5")]
    [InlineData("x'=1+x;y'=sqrt(x)*(1+x);global 1 x-1 {x=0}", 1, "(1+(exp(1)/2-1)^1.5)/1.5")]
    [InlineData("x'=-x;y'=sqrt(x);global 1 t-1 {x=x+4}", 2, "4*(1-exp(-0.5))")]
    [InlineData("x'=1;u'=1+x^1.5;y'=heav(u)", 1, "1")]
    [InlineData("x'=2*t;u'=1+0*x;y'=sqrt(x)*heav(u-1e-12)", 1, "(1-1e-24)/2")]
    [InlineData("x'=heav(t-1);y'=1/(1+(4/x)^0.5)", 2, "8*ln(1.5)-3")]
    [InlineData("x'=heav(t-1);y'=(4/x)^0.5/(1+sqrt(4/x))", 2, "5-8*ln(1.5)")]
    [InlineData("x'=1;y'=1/(1+(x/4)^(-0.5))", 1, "8*ln(1.5)-3")]
    [InlineData("x'=1-x;y'=(1-x)/(1/x)^1.5", 2, "(1-exp(-2))^2.5/2.5")]
    [InlineData("h=(2/x)^1.7/(1+1/(x/2)^1.7);x'=heav(t-5);y'=1/(1+h)", 4, "2")]
    [InlineData("x'=1;y'=1/(1+x^(-0.5)/(1+1/x^0.5))", 1, "4*ln(1.5)-1")]
    [InlineData("x'=1;y'=1/(1+t^(-0.5)/(1+1/sqrt(x)))", 1, "4*ln(1.5)-1")]
    [InlineData("x'=-x;y'=1/(1+(exp(x^1.5)-1)*x^(-1.5))", 1, "1/2")]
    [InlineData("x'=-x;y'=1/(1+(exp(x^1.5)-1)/x^1.5)", 1, "1/2")]
    public void ASolutionHasItsDigits(string lines, int end, string value)
    {
        Certificate certificate = Solve(
            lines,
            new()
            {
                To = end,
                Digits = Digits,
                Threads = 1,
            }
        );
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value(value), Digits);
    }

    [Theory]
    [InlineData("x'=-1;y'=x^1.5", "0", "0", "negative")]
    [InlineData("x'=-1e-80;y'=x^1.5", "0", "0", "negative")]
    [InlineData("u'=-1;v'=u;x'=v;y'=x^1.5", "0", "0", "negative")]
    [InlineData("x'=t-1e-60;y'=x^2.5", "0", "0", "negative")]
    [InlineData("x'=-heav(t-1);y'=x^1.5", "1", "1", "negative")]
    [InlineData("x'=1-t;y'=x^1.5", "1.99", "2", "line 2")]
    [InlineData("x'=-x;y'=x^1.5;global 1 t-1 {x=x+ln(2)+ln(3)-ln(6)-1e-70}", "1", "1", "line 2")]
    [InlineData("x'=1-x;y'=x^1.5;init x=0+/-1e-40", "0", "0", "line 2")]
    [InlineData("x'=0*y;u'=x^1.5-x-1e-50;y'=u^1.5", "0", "0", "line 3")]
    [InlineData("x'=1;y'=x^(-0.5)", "0", "0", "divisor")]
    [InlineData("x'=-1;y'=1/(1+(2/x)^1.5)", "0", "0", "negative")]
    [InlineData("x'=1/(1+(2/x)^0.5)", "0", "0", "more than one")]
    [InlineData("x'=1;u'=2;y'=(1/x)^1.5/(1/u)^1.5", "0", "0", "divisor")]
    [InlineData("x'=1e-30;p'=0;y'=(exp(x^1.5+2*p)-1)/(x^1.5+p)", "0", "0", "line 3")]
    [InlineData("x'=1;p'=0;y'=(exp(x^1.5+2*p)-1)/(x^1.5+p)", "0", "0", "line 3")]
    [InlineData("x'=sqrt(x)", "0", "0", "more than one")]
    [InlineData("x'=x^0.999", "0", "0", "more than one")]
    [InlineData("x'=y;y'=x^0.5", "0", "0", "more than one")]
    [InlineData("x'=y^1.5;y'=x^0.5", "0", "0", "more than one")]
    [InlineData("x'=(x^2)^0.25", "0", "0", "more than one")]
    [InlineData("x'=max(0,y);y'=x^0.25", "0", "0", "more than one")]
    [InlineData("x'=heav(t-1)*y;y'=sqrt(x)", "1", "1", "more than one")]
    [InlineData("x'=heav(x^1.5)*(x>0)", "0", "0", "line 1")]
    public void ARunStopsWhereNoUniqueSolutionIsShown(string lines, string earliest, string latest, string words)
    {
        Certificate certificate = Solve(
            lines,
            new()
            {
                To = 4,
                Digits = 6,
                Threads = 1,
            }
        );
        Assert.False(certificate.IsCertified);
        Assert.InRange(certificate.Reached, Rational.Parse(earliest), Rational.Parse(latest));
        Assert.Contains(words, certificate.Reason);
    }

    [Theory]
    [InlineData("x'=heav(t-1);y'=x^1.5", 1)]
    [InlineData("x'=-heav(t-1);y'=x^1.5", 0)]
    public void AnEventJustAfterAnInstantNeedsASolutionThatGoesOn(string lines, int events) =>
        Assert.Equal(
            events,
            Solve(
                lines,
                new()
                {
                    To = 2,
                    Digits = 6,
                    Until = "t>1",
                }
            ).Events.Count
        );

    // The kink is loose, since x leaves it at second order. Its slack cancels, as a power's does.
    [Fact]
    public void AQuotientOfOneSlackKeepsItsLimit()
    {
        Certificate certificate = Solve(
            "m=max(0,-x);x'=-2*t;y'=1/(1+(exp(m)-1)/m)",
            new() { To = new(1, 1000), Digits = 10 }
        );
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value("1e-3/2-1e-9/24").Widen(Magnitude.FromDouble(1e-16)), 10);
    }

    [Fact]
    public void TheStartOfTheRunDecidesWhetherABaseIsZero()
    {
        Certificate smooth = Solve(
            "y'=sqrt(t)",
            new()
            {
                From = 1,
                To = 4,
                TwoSided = true,
            }
        );
        Certificate rough = Solve("y'=sqrt(t-1)", new() { From = 1, To = 2 });
        Assert.All([smooth, rough], IsCertified);
        Holds(smooth.Final["y"], Value("14/3"), Digits);
        Holds(rough.Final["y"], Value("2/3"), Digits);
    }

    [Fact]
    public void ABaseMayVanishAwayFromTheOrigin()
    {
        Certificate certificate = Solve("x'=x;y'=max(x-2,0)^1.5*x;init x=1", new() { To = 1, Digits = 30 });
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value("(exp(1)-2)^2.5/2.5"), 30);
    }

    [Fact]
    public void AnAuxiliaryPowerIsZeroWithItsBase()
    {
        Certificate certificate = Solve(
            "x'=-x;u'=-1;aux hill=x^1.73/(1+x^1.73);aux brake=1-1/(1+(2/x)^1.73);aux none=u^1.73",
            new() { To = 1, Digits = 6 }
        );
        IsCertified(certificate);
        Assert.True(certificate.Final["hill"].IsZero);
        Holds(certificate.Final["brake"], 1, 6);
        Assert.False(certificate.Final["none"].IsFinite);
    }

    [Fact]
    public void AnUncertainDoseIsEnclosed()
    {
        Certificate certificate = Solve("par a=1+/-0.01;x'=a*heav(t-1);y'=x^1.5", new() { To = 2 });
        IsCertified(certificate);
        Assert.True(certificate.Final["y"].Contains(Value("0.99^1.5/2.5")));
        Assert.True(certificate.Final["y"].Contains(Value("1.01^1.5/2.5")));
        Assert.InRange(certificate.Final["y"].Radius.ToDouble(), 0, 0.01);
    }

    // x rests until a pulse reaches it through u, and y integrates a power of it.
    [Fact]
    public void NoBallMissesAfterADrawnPulse()
    {
        List<Certificate> all = Seeded.ForAll(
            from power in Draw.Fractions("0.2", "0.5", "0.9", "1.05", "1.5", "1.73", "3.5")
            from onset in Draw.Fractions("0", "1/3", "1")
            from dose in Draw.Fractions("1e-9", "1", "300", "-1e-9")
            from order in Gen.Elements(1, 2)
            from method in Draw.Methods(4)
            from step in Gen.Elements<Rational?>(null, null, new Rational(1, 10), new Rational(1, 3))
            from digits in Gen.Elements(4, 8, 20)
            select (power, onset, dose, order, method, step, digits),
            40,
            drawn =>
            {
                (Rational power, Rational onset, Rational dose, int order, var method, Rational? step, int digits) =
                    drawn;
                string drive = $"({dose})*heav(t-{onset})";
                Certificate certificate = Solve(
                    $"u'={drive};x'={(order == 1 ? drive : "2*u")};y'=x^({power})",
                    new()
                    {
                        To = 2,
                        Every = new(1, 2),
                        Precision = digits,
                        Threads = 1,
                        Family = method.Family,
                        Degree = step is null ? null : method.Degree,
                        Step = step,
                    }
                );
                Assert.True(dose.Sign > 0 || certificate.Reached <= onset, "The base has become negative.");
                Rational[] between = [.. Enumerable.Range(1, 6).Select(index => certificate.Reached * index / 7)];
                foreach (CertifiedPoint point in certificate.Points.Concat(certificate.At(between)))
                {
                    Rational since = point.Time - onset,
                        rise = order * power + 1;
                    Holds(point["y"], since.Sign > 0 ? Value($"({dose})^({power})*({since})^({rise})/({rise})") : 0);
                }

                return certificate;
            }
        );
        Assert.InRange(all.Count(certificate => certificate.IsCertified), 15, 40);
    }
}
