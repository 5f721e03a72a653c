using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Adjoint.Tests.Switching.SwitchedCase;

namespace Certode.Adjoint.Tests.Switching;

/// <summary>
/// Drawn switches and resets against their closed forms, mostly at settings so coarse that the error shows.
/// </summary>
public class RandomSwitchTests
{
    // A box that may end at an event is not cut, so its width shows in the result.
    private const string NeverMet = "t>9";

    private static readonly Rational End = 2;

    private static Gen<SolveOptions> Options =>
        from method in Draw.Methods(4)
        from step in Draw.Fractions("1/16", "1/10", "1/5", "1/3")
        from digits in Gen.Elements(4, 6, 8, 16, 30)
        from isCoarse in Gen.Elements(true, true, false)
        select new SolveOptions
        {
            To = End,
            Every = new(2, 5),
            Precision = digits,
            Threads = 1,
            Family = method.Family,
            Degree = isCoarse ? method.Degree : null,
            Step = isCoarse ? step : null,
        };

    [Theory]
    [InlineData("0", 150)]
    [InlineData("1e-6", 40)]
    [InlineData("1e-3", 40)]
    [InlineData("0.03", 20)]
    public void NoBallMissesAndNoEventIsMissedOrInvented(string radius, int count)
    {
        Rational spread = Rational.Parse(radius);
        List<Certificate> all = Seeded.ForAll(
            from problem in Any
            from options in Options
            select (problem, options),
            count,
            drawn =>
            {
                (SwitchedCase problem, SolveOptions options) = drawn;
                Certificate certificate = Certifier.Solve(
                    Problem.Parse($"{problem}+/-{radius}"),
                    options with
                    {
                        Events = [problem.Condition],
                        Until = NeverMet,
                    }
                );
                foreach (int side in spread.IsZero ? [0] : (int[])[-1, 0, 1])
                {
                    AssertTrue(certificate, problem, B(problem.Start + side * spread));
                }

                return certificate;
            }
        );
        int finished = all.Count(certificate => certificate.IsCertified);
        int events = all.Sum(certificate => certificate.Events.Count);
        Assert.True(
            2 * finished > count && 3 * events > count,
            $"Only {finished} runs of {count} finished, with {events} events."
        );
    }

    private static void AssertTrue(Certificate certificate, SwitchedCase problem, Ball start)
    {
        Rational[] between = [.. Enumerable.Range(1, 6).Select(index => certificate.Reached * index / 7)];
        foreach (CertifiedPoint point in certificate.Points.Concat(certificate.At(between)))
        {
            Truth truth = problem.Follow(start, B(point.Time));
            Assert.True(truth is not null, $"No solution reaches t = {point.Time}.");
            Assert.All(point.State.Zip(truth.State), pair => Solving.Check.Holds(pair.First, pair.Second));
        }

        List<Ball> times = problem.Follow(start, B(certificate.Reached)).Events;
        Assert.Equal(times.Count, certificate.Events.Count);
        Assert.All(certificate.Events.Zip(times), pair => Solving.Check.Holds(pair.First.Time, pair.Second));
    }
}
