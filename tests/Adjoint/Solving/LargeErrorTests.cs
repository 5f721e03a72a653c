using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Reader;
using Certode.Galerkin;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Solving;

/// <summary>
/// Whole runs with low degrees, long steps, few digits and wide inputs, where a wrong proof would show.
/// </summary>
[Properties(Replay = "(7,9)", MaxTest = 60)]
public class LargeErrorTests
{
    private static readonly (string Problem, string Solution)[] Known =
    [
        ("y'=y^2;init y=0.3", "1/(1/0.3-T)"),
        ("y'=y*(1-y);init y=0.1", "1/(1+9*exp(-T))"),
        ("y'=v;v'=-9*y;init y=1", "cos(3*T)"),
        ("y'=-2*t*y;init y=1.1", "1.1*exp(-T^2)"),
        ("y'=y*cos(t);init y=1", "exp(sin(T))"),
        ("y'=y*(1-y^2-x^2)-x;x'=x*(1-y^2-x^2)+y;init y=0.5", "cos(T)/sqrt(1+3*exp(-2*T))"),
    ];

    [Property]
    public void NoBallMissesAKnownSolution(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        (string problem, string solution) = Known[random.Next(Known.Length)];
        Certificate certificate = Solve(problem, Crude(random));
        Assert.All(certificate.Points, point => Holds(point["y"], Value(solution.Replace("T", $"({point.Time})"))));
    }

    [Property]
    public void NoBallOfAPolynomialSystemMissesAFineRunFromACorner(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        string[] names = ["a", "b", "c"];
        names = names[..random.Next(1, 4)];
        string Term() =>
            $"({random.Next(-9, 10)}/7)"
            + string.Concat(
                Enumerable
                    .Range(0, random.Next(4))
                    .Select(_ => "*" + (random.Next(6) == 0 ? "t" : names[random.Next(names.Length)]))
            );
        Problem box = Parse(string.Join(';', names.Select(name => $"{name}'={Term()}+{Term()}+{Term()}"))),
            corner = box;
        foreach (string name in names)
        {
            Rational centre = new(random.Next(-9, 10), 10),
                radius = random.Next(4) == 0 ? new Rational(1, 50) : 0;
            box = box.With(name, radius.IsZero ? $"{centre}" : $"{centre}+/-{radius}");
            corner = corner.With(name, centre + (2 * random.Next(2) - 1) * radius);
        }

        var request = new Request(box, Crude(random));
        using var controller = new StepController(request.System, request.Options.Family, 1, default);
        Certificate crude = Attempt
            .Run(
                request,
                MarchPlan.Uniform(request, MarchPlan.BitsFor(request.Options.Precision.Value)),
                controller,
                null
            )
            .ToCertificate();
        Certificate fine = Certifier.Solve(
            corner,
            new()
            {
                To = crude.Reached,
                Every = request.Options.Every,
                Precision = 30,
            }
        );
        IsCertified(fine);
        Assert.All(crude.Points.Zip(fine.Points), pair =>
            Assert.All(names, name => Holds(pair.First[name], pair.Second[name]))
        );
        Ball[] weights = [.. names.Select(_ => Ball.FromDouble(random.NextDouble() - 0.5))];
        Holds(
            crude.Bound(weights),
            weights.Zip(fine.Final.State, (weight, value) => weight * value).Aggregate((sum, term) => sum + term)
        );
    }

    private static SolveOptions Crude(Random random)
    {
        var family = (MethodFamily)random.Next(3);
        return new()
        {
            To = new(random.Next(-20, 31), 10),
            Every = 0.7m,
            Family = family,
            Degree = Method.MinDegree(family) + random.Next(5),
            Step = new(1, random.Next(2, 30)),
            Precision = random.Next(2) == 0 ? random.Next(3, 9) : random.Next(8, 51),
        };
    }
}
