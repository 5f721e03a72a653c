using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Adjoint.Tests.Switching;

/// <summary>A problem with a switch or a reset, whose solution from x(0) is known in closed form.</summary>
/// <param name="Equations">Its lines, but for the initial value of x.</param>
/// <param name="Start">The centre of that value.</param>
/// <param name="Condition">An event to look for.</param>
/// <param name="Follow">The truth from an initial value up to a time; null where no solution goes so far.</param>
internal sealed record SwitchedCase(string Equations, Rational Start, string Condition, Func<Ball, Ball, Truth> Follow)
{
    public const int Bits = 400;

    public static Gen<SwitchedCase> Any => Gen.OneOf(Relay, Neuron, Bounce, Spring, Clamp);

    // Leaky, with a drive that jumps at zero. It slides where the drive beyond points back.
    private static Gen<SwitchedCase> Relay =>
        from before in Eighths(4, 24)
        from after in Eighths(-8, 24).Where(drive => !drive.IsZero)
        from start in Eighths(-12, -2)
        select new SwitchedCase($"x'=-x+if(x<0)then({before})else({after})", start, "x>=0", (x, t) =>
        {
            Ball hit = Ball.Log(1 - x / B(before));
            return IsBefore(t, hit) ? new([Relax(x, B(before), t)], [])
                : after.Sign < 0 ? null
                : new([Relax(0, B(after), t - hit)], [hit]);
        });

    private static Gen<SwitchedCase> Neuron =>
        from drive in Eighths(10, 30)
        from reset in Eighths(-8, 4)
        from start in Eighths(-8, 4)
        select new SwitchedCase($"x'={drive}-x\nglobal 1 x-1 {{x={reset}}}", start, "x=1", (x, t) =>
        {
            List<Ball> spikes = [];
            Ball now = 0;
            while (now + Ball.Log((B(drive) - x) / (B(drive) - 1)) is var next && !IsBefore(t, next))
            {
                spikes.Add(now = next);
                x = B(reset);
            }

            return new([Relax(x, B(drive), t - now)], spikes);
        });

    // The floor moves, and the reset depends on the state.
    private static Gen<SwitchedCase> Bounce =>
        from bounciness in Eighths(6, 9)
        from floor in Eighths(-3, 3)
        from start in Eighths(3, 12)
        select new SwitchedCase(
            $"x'=v\nv'=-2\nglobal -1 x-({floor})*t {{v=({floor})-{bounciness}*(v-({floor}))}}",
            start,
            $"x<=({floor})*t",
            (x, t) =>
            {
                List<Ball> hits = [];
                (Ball now, Ball speed) = (0, -B(floor));
                while (
                    Ball.Sqrt(speed * speed + 4 * x) is var impact
                    && now + (speed + impact) / 2 is var next
                    && !IsBefore(t, next)
                )
                {
                    hits.Add(now = next);
                    (x, speed) = (0, B(bounciness) * impact);
                }

                Ball flight = t - now;
                return new([x + (speed - flight) * flight + B(floor) * t, speed - 2 * flight + B(floor)], hits);
            }
        );

    private static Gen<SwitchedCase> Spring =>
        from right in Eighths(8, 32)
        from left in Eighths(8, 32)
        from start in Eighths(2, 12)
        select new SwitchedCase($"x'=v\nv'=-({right})^2*max(x,0)-({left})^2*min(x,0)", start, "x=0", (x, t) =>
        {
            List<Ball> zeros = [];
            (Ball rate, Ball other, Ball speed) = (B(right), B(left), x * B(right));
            Ball now = -Ball.Pi(Bits) / 2 / rate;
            while (now + Ball.Pi(Bits) / rate is var next && !IsBefore(t, next))
            {
                zeros.Add(now = next);
                (rate, other, speed) = (other, rate, -speed);
            }

            (Ball sin, Ball cos) = Ball.SinCos(rate * (t - now));
            return new([speed * sin / rate, speed * cos], zeros);
        });

    // A box about zero straddles the kink for ever.
    private static Gen<SwitchedCase> Clamp =>
        from right in Eighths(-8, 8)
        from left in Eighths(-8, 8)
        select new SwitchedCase($"x'=({right})*max(x,0)+({left})*(x-abs(x))/2", 0, "x>9", (x, t) =>
            new([x * Ball.Exp(B(x.Midpoint.Sign > 0 ? right : left) * t)], [])
        );

    public static Ball B(Rational value) => Ball.FromRational(value, Bits);

    public override string ToString() => $"{Equations}\ninit x={Start}";

    private static Gen<Rational> Eighths(int least, int most) =>
        Gen.Choose(least, most).Select(count => new Rational(count, 8));

    // At a reset's own time the value is the one after it.
    private static bool IsBefore(Ball time, Ball other) => Ball.Less(time, other) == true;

    private static Ball Relax(Ball from, Ball to, Ball time) => to + (from - to) * Ball.Exp(-time);
}

/// <summary>The state at a time, and the events up to it.</summary>
internal sealed record Truth(Ball[] State, List<Ball> Events);
