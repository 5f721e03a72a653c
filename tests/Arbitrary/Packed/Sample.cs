using System.Numerics;
using Certode.Arbitrary.Packed;

namespace Certode.Arbitrary.Tests.Packed;

/// <summary>A register, and an exact point inside each of its lanes.</summary>
internal sealed record Sample(PackedVector Register, Rational[] Points)
{
    public const string Seed = "(20261221,7)";

    /// <summary>Digits are random, extreme or sparse, and points lie at the very edge of the radius.</summary>
    public static Sample Draw(Random random, int count, int maxLimbs = 14, bool exact = false)
    {
        int limbs = random.Next(maxLimbs + 1),
            style = random.Next(5),
            topBits = random.Next(1, 21);
        long unit = (random.Next(-4, 5) - limbs) * (long)PackedVector.LimbBits;
        var balls = new Ball[count];
        for (int i = 0; i < count; i++)
        {
            BigInteger mantissa = 0;
            for (int k = 0; k < limbs; k++)
            {
                int bound = 1 << (k == 0 && style != 0 ? topBits : 20);
                mantissa =
                    (mantissa << PackedVector.LimbBits)
                    + style switch
                    {
                        0 => bound,
                        1 => (bound - random.Next(2)) * ((2 * random.Next(2)) - 1),
                        2 => random.Next(-1, 2),
                        _ => random.Next(-bound, bound),
                    };
            }

            balls[i] = new Ball(new BigFloat(mantissa, unit), Magnitude.Zero, 64);
        }

        var register = new PackedVector(count);
        register.Set(balls, limbs + 1);
        if (!exact && random.Next(3) == 0)
            register.Widen(Magnitude.FromDouble(random.NextDouble(), unit + random.Next(-10, 21 * (limbs + 1))));
        Rational radius = register.Radius.ToRational();
        return new(
            register,
            [.. balls.Select(ball => ball.Midpoint.ToRational() + (random.Next(2) == 0 ? radius : -radius))]
        );
    }

    /// <summary>Checks the rules of the representation, and that each lane holds its exact value.</summary>
    public static void AssertHolds(PackedVector register, Func<int, Rational> exact)
    {
        Assert.True(register.IsFinite);
        for (int k = 0; k < register.Limbs; k++)
        {
            double[] digits = register.Digits(k).ToArray();
            Assert.True(
                digits.All(digit => double.IsInteger(digit) && Math.Abs(digit) <= PackedVector.DigitBound),
                "digits"
            );
            Assert.True(digits.Skip(register.Count).All(digit => digit == 0), "padding");
            Assert.True(k > 0 || digits.Any(digit => digit != 0), "leading plane");
        }

        for (int i = 0; i < register.Count; i++)
        {
            Ball lane = register.Lane(i, 64);
            Assert.True(lane.Contains(exact(i)), $"lane {i}");
            Assert.True(BigFloat.Abs(lane.Midpoint) <= register.MidpointMagnitude.ToBigFloat(), "magnitude");
        }
    }

    /// <summary>The radius is within 2^slack units of the last of so many limbs of a value of this size.</summary>
    public static void AssertTight(PackedVector register, Magnitude size, int limbs, int slack) =>
        Assert.True(
            register.Radius <= size.ScaleByPowerOfTwo(slack - ((limbs - 1) * PackedVector.LimbBits)),
            $"radius 2^{register.Radius.Log2():F1} for size 2^{size.Log2():F1} at {limbs} limbs"
        );
}
