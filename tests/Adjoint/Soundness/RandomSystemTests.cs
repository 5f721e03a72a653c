using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>Whole solves of random systems against Taylor's method.</summary>
public class RandomSystemTests(ITestOutputHelper output)
{
    [Fact]
    public void PolynomialSystemsAreEnclosed() => Check(Cases(Draw.PolynomialModels, Settings.Any), 200);

    [Fact]
    public void SystemsWithElementaryFunctionsAreEnclosed() =>
        Check(
            Cases(
                Draw.ElementaryModels,
                Gen.Frequency((2, Settings.Any), (1, Settings.Coarse.Where(options => options.Degree < 3)))
            ),
            150
        );

    [Fact]
    public void StiffSystemsAreEnclosed() => Check(Cases(Draw.StiffModels, Settings.Damped), 60);

    [Fact]
    public void VariablesOfHugelyDifferentSizesAreEnclosed() =>
        Check(
            from drawn in Cases(Draw.PolynomialModels, Settings.Any)
            from powers in Gen.Elements(-400, -160, -20, 0, 9, 160, 400).ArrayOf(drawn.Model.Size)
            select drawn with
            {
                Units = [.. powers.Select(power => Rational.Pow(10, power))],
            },
            80
        );

    [Fact]
    public void EveryCornerOfUncertainDataIsEnclosed() =>
        Check(
            from drawn in Cases(Gen.OneOf(Draw.PolynomialModels, Draw.ElementaryModels), Settings.Any)
            from radii in Draw.Fractions("0.02", "1e-3", "1e-6").ArrayOf(2)
            from asParameter in Gen.Elements(false, true)
            select drawn with
            {
                Model = MakeUncertain(drawn.Model, radii, asParameter),
            },
            40
        );

    private static Gen<Case> Cases(Gen<Model> models, Gen<SolveOptions> settings) =>
        from model in models
        from options in settings
        select new Case(model, options, [.. model.Initial.Select(_ => Rational.One)]);

    // The first and the last component, which may become a parameter.
    private static Model MakeUncertain(Model model, Rational[] radii, bool asParameter)
    {
        model = model with
        {
            Radii =
            [
                .. model.Radii.Select(
                    (_, c) =>
                        c == 0 ? radii[0]
                        : c == model.Size - 1 ? radii[1]
                        : 0
                ),
            ],
        };
        return asParameter && model.Size > 1
            ? model with
            {
                Slopes = [.. model.Slopes[..^1], 0],
                Parameters = 1,
            }
            : model;
    }

    private static IEnumerable<Rational[]> Corners(Model model) =>
        model
            .Initial.Zip(model.Radii)
            .Aggregate(
                (IEnumerable<Rational[]>)
                    [
                        [],
                    ],
                (corners, input) =>
                    from corner in corners
                    from value in new[] { input.First - input.Second, input.First + input.Second }.Distinct()
                    select (Rational[])[.. corner, value]
            );

    // Chosen steps come closer to a singularity than the oracle can. The known solutions cover that.
    private static SolveOptions ShortOfSingularities(Problem problem, SolveOptions options) =>
        options with
        {
            To = Certifier
                .Solve(problem, options with { Digits = null, Precision = 12, Degree = 4, Step = new(1, 12) })
                .Reached,
        };

    private static Verdict Judge(Case drawn)
    {
        Problem problem = drawn.Model.Scaled(drawn.Units).ToProblem();
        Certificate certificate = Certifier.Solve(
            problem,
            drawn.Options.Step is null ? ShortOfSingularities(problem, drawn.Options) : drawn.Options
        );

        // The oracle's tolerance lies 16 bits below the narrowest ball.
        double narrowest = certificate
            .Points.SelectMany(point =>
                point.State.Select(
                    (ball, c) =>
                        ball.IsExact ? 0 : (ball.Radius / Ball.FromRational(drawn.Units[c], 64).UpperMagnitude).Log2()
                )
            )
            .Min();
        var oracle = new TaylorOracle(drawn.Model.Slopes, (int)Math.Clamp(16 - narrowest, 40, 260));
        return Corners(drawn.Model)
            .Select(corner => oracle.Solve(corner, certificate.From, certificate.Points.Select(point => point.Time)))
            .Select(truths =>
                truths.Select(truth =>
                    truth.Zip(drawn.Units, (value, unit) => value * Ball.FromRational(unit, value.Precision)).ToArray()
                )
            )
            .Select(truths => Verdict.Of(certificate, truths, drawn.Units))
            .MaxBy(verdict => verdict.Sharpness);
    }

    private void Check(Gen<Case> cases, int count)
    {
        List<Verdict> verdicts = Seeded.ForAll(cases, count, Judge);
        output.WriteLine(Verdict.Summarise(verdicts));
        verdicts.AssertShare(0.5, verdict => verdict.IsInformative, "gave a useful bound");
        verdicts.AssertShare(0.2, verdict => verdict.IsInformative && verdict.Error > 1e-6, "had a large error");
    }

    private sealed record Case(Model Model, SolveOptions Options, Rational[] Units);
}
