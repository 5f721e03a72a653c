using Certode.Arbitrary;
using FsCheck.Xunit;

namespace Certode.Reports.Tests;

public class NumberTextTests
{
    [Property(Replay = "(1,3)", MaxTest = 300)]
    public void PrintedDigitsAndRadiusHoldTheBall(
        int numerator,
        byte denominator,
        sbyte exponent,
        byte accuracy,
        byte maxDigits
    )
    {
        Rational centre = new Rational(numerator | 1, denominator + 1) * Rational.Pow(10, 4 * exponent);
        Ball exact = Ball.FromRational(centre, 300);
        Ball ball = exact.Widen(exact.UpperMagnitude * Magnitude.PowerOfTwo(-20 - accuracy));

        (string digits, string radius) = NumberText.Proved(ball, 5 + maxDigits);

        Assert.True(
            Rational.Abs(Rational.Parse(digits) - ball.Midpoint.ToRational()) + ball.Radius.ToRational()
                <= Rational.Parse(radius),
            $"{digits} +/- {radius} misses {ball}"
        );
    }
}
