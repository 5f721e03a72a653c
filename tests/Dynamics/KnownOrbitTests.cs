using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>Cycles and equilibria that are known in closed form, and systems that have none, in random coordinates.</summary>
public class KnownOrbitTests
{
    // The unit circle, with r' = growth(r²) r and θ' = speed; then one real direction, or one pair that turns.
    private static Expression[] Circle(
        Expression[] x,
        Func<Expression, Expression> growth,
        Rational speed,
        Rational rate = default,
        Rational turn = default
    )
    {
        Expression radial = growth((x[0] * x[0]) + (x[1] * x[1]));
        Expression[] plane = [(radial * x[0]) - (speed * x[1]), (radial * x[1]) + (speed * x[0])];
        return x.Length switch
        {
            2 => plane,
            3 => [.. plane, rate * x[2]],
            _ => [.. plane, (rate * x[2]) - (turn * x[3]), (rate * x[3]) + (turn * x[2])],
        };
    }

    private static double[] NearCircle(Random random, int size, double distance)
    {
        (double sin, double cos) = Math.SinCos(7 * random.NextDouble());
        return
        [
            .. new[] { cos, sin, 0, 0 }.Take(size).Select(value => value + (distance * (random.NextDouble() - 0.5))),
        ];
    }

    [Property(MaxTest = 8, Replay = Seed)]
    public void ACycleHasItsPeriodItsMultipliersAndItsStability(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(2, 5);
        (Rational pull, Rational rate, Rational turn) = (Eighths(random, 3), Eighths(random, 5), Eighths(random, 7));
        Rational speed = random.Next(2, 5);
        var coordinates = new Coordinates(random, size);
        Problem problem = coordinates.Transform(
            x => Circle(x, square => pull * (1 - square), speed, rate, turn),
            NearCircle(random, size, 0.01)
        );

        // A guess of twice the period must still give the least one.
        string guess = $"{random.Next(1, 3)}*6.3/{speed}";
        PeriodicOrbit orbit = Certified(
            Prover.Orbit(
                problem,
                new()
                {
                    Period = guess,
                    Digits = 12,
                    Threads = 1,
                }
            )
        );

        Proves(orbit.Period, $"2*pi/{speed}", 12);
        Ball[] x = coordinates.ToOld(orbit.State);
        Proves((x[0] * x[0]) + (x[1] * x[1]), "1", 9);
        Assert.All(x.Skip(2), value => Proves(value, "0", 9));
        Ball period = Value($"2*pi/{speed}");
        (Ball, Ball) Multiplier(Rational re, Rational im) =>
            (
                Ball.Exp(Exact(re) * period) * Ball.Cos(Exact(im) * period),
                Ball.Exp(Exact(re) * period) * Ball.Sin(Exact(im) * period)
            );
        (Ball, Ball)[] others = size switch
        {
            2 => [],
            3 => [Multiplier(rate, 0)],
            _ => [Multiplier(rate, turn), Multiplier(rate, -turn)],
        };
        Holds(orbit.Multipliers, [Multiplier(-2 * pull, 0), .. others]);
        Assert.Equal(
            pull.Sign > 0 && (size == 2 || rate.Sign < 0) ? Stability.Stable : Stability.Unstable,
            orbit.Stability
        );
    }

    [Property(MaxTest = 3, Replay = Seed)]
    public void ARangeOfParametersHoldsTheCyclesOfItsEnds(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Rational width = new(random.Next(1, 9), 4000);
        Expression a = Expression.Parameter("a", 1);
        var coordinates = new Coordinates(random, 2);
        Problem problem = coordinates.Transform(
            x => [.. Circle(x, square => (1 - square) / 2, 3).Select(slope => a * slope)],
            NearCircle(random, 2, 0.2)
        );

        PeriodicOrbit orbit = Certified(Prover.Orbit(problem.With("a", $"1+/-{width}"), new() { Threads = 1 }));

        Holds(orbit.Period, $"2*pi/3/(1+{width})");
        Holds(orbit.Period, $"2*pi/3/(1-{width})");
        Assert.True(orbit.Period.Radius.ToDouble() < 2 * 2.1 * width.ToDouble(), $"{orbit.Period} is loose");
        Holds(orbit.Multipliers[0].Re, "exp(-2*pi/3)");
    }

    [Property(MaxTest = 24, Replay = Seed)]
    public void NoBoxProvesACycleInASpiralInAFamilyOrJustPastAFold(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Rational gap = Rational.Pow(10, -random.Next(2, 30));
        Func<Expression, Expression>[] growths = [_ => -gap, _ => 0, square => -gap - ((square - 1) * (square - 1))];
        Func<Expression, Expression> growth = growths[random.Next(growths.Length)];
        var model = new Model(
            new Coordinates(random, 2).Transform(x => Circle(x, growth, 2), NearCircle(random, 2, 0))
        );
        BallVector point = [.. model.Guess.Midpoint, Ball.Pi(96)];
        var subject = new FreeOrbit(model, $"u0 = {point[0].Midpoint.ToRational()}", Truth.Runner);

        Magnitude radius = Magnitude.PowerOfTwo(-random.Next(12, 40));
        Assert.Null(ProvedZero.TryProve(subject, point.Map(entry => entry.Widen(radius)), [], out _));
    }

    [Property(MaxTest = 40, Replay = Seed)]
    public void AnEquilibriumHasItsEigenvaluesAndItsStability(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(2, 5);
        (Rational growth, Rational speed, Rational rate, Rational turn) = (
            Eighths(random, 3),
            Eighths(random, 3),
            Eighths(random, 3),
            Eighths(random, 3)
        );
        var coordinates = new Coordinates(random, size);
        double[] guess = [.. Enumerable.Range(0, size).Select(_ => 0.2 * random.NextDouble())];
        Problem problem = coordinates.Transform(x => Circle(x, square => growth - square, speed, rate, turn), guess);

        Equilibrium rest = Certified(Prover.Equilibrium(problem, 25));

        Assert.All(coordinates.ToOld(rest.State), value => Proves(value, "0", 23));
        (Rational, Rational)[] others = size switch
        {
            2 => [],
            3 => [(rate, 0)],
            _ => [(rate, turn), (rate, -turn)],
        };
        Holds(
            rest.Eigenvalues,
            [
                .. others
                    .Concat([(growth, speed), (growth, -speed)])
                    .Select(value => (Exact(value.Item1), Exact(value.Item2))),
            ]
        );
        Assert.Equal(
            growth.Sign < 0 && (size == 2 || rate.Sign < 0) ? Stability.Stable : Stability.Unstable,
            rest.Stability
        );
    }

    [Property(MaxTest = 4, Replay = Seed)]
    public void NoEquilibriumIsProvedJustPastAFold(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Rational gap = Rational.Pow(10, -random.Next(10, 60));
        Problem problem = new Coordinates(random, 2).Transform(x => [gap + (x[0] * x[0]), -x[1]], [0.1, 0.1]);
        Assert.Null(Prover.Equilibrium(problem).Proved);
    }
}
