using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Certode.Arbitrary;

namespace Certode.Intervals.Tests;

public partial class JsonTests
{
    [Fact]
    public void EveryNumberComesBackExactly()
    {
        var random = new Random(1);
        long[] exponents = [0, 60, 1100, 19_990, 1L << 40];
        for (int trial = 0; trial < 100; trial++)
        {
            long reach = exponents[trial % exponents.Length];
            BigFloat Draw() =>
                new(BigInteger.Pow(random.NextInt64() - (1L << 62), 3), random.NextInt64(-reach, reach + 1));
            var ball = new Ball(Draw(), Draw().UpperMagnitude, random.Next(1, 500));
            Ball back = RoundTrip(ball);
            Assert.Equal((ball.Midpoint, ball.Radius, ball.Precision), (back.Midpoint, back.Radius, back.Precision));
            Assert.Equal(ball.Midpoint, RoundTrip(ball.Midpoint));
            Assert.Equal(ball.Radius, RoundTrip(ball.Radius));
            Assert.Equal(Interval.FromBall(ball), RoundTrip(Interval.FromBall(ball)));
            var fraction = new Rational(random.NextInt64() - (1L << 62), random.Next(1, 50));
            Assert.Equal(fraction, RoundTrip(fraction));
        }
    }

    [Fact]
    public void SpecialValuesComeBack()
    {
        Interval[] intervals =
        [
            Interval.Pi,
            Interval.Empty,
            Interval.Entire,
            Interval.Zero,
            new(-double.Epsilon, double.MaxValue),
        ];
        Assert.Equal(intervals, RoundTrip(intervals));
        Assert.False(RoundTrip(Ball.Indeterminate).IsFinite);
        Assert.True(RoundTrip(Ball.Zero).IsZero);
        Assert.Equal(Magnitude.Infinity, RoundTrip(Magnitude.Infinity));
        Assert.Equal(
            Interval.Pi,
            RoundTrip(new Dictionary<Rational, Interval> { [new(8, 3)] = Interval.Pi })[new(8, 3)]
        );
    }

    [Theory]
    [InlineData("""{ "mid": "0.1", "digits": [1, {}], "rad": "1e-30" }""")]
    [InlineData("""{ "rad": 1e-30, "mid": 0.1 }""")]
    [InlineData("\"0.1 +/- 1e-30\"")]
    public void DecimalsAreEnclosed(string json)
    {
        Ball ball = JsonSerializer.Deserialize<Ball>(json);
        Assert.True(ball.Contains(Rational.Parse("0.1") + Rational.Parse("1e-30")));
        Assert.True(ball.Contains(Rational.Parse("0.1") - Rational.Parse("1e-30")));
        Assert.True(ball.Radius < Magnitude.PowerOfTwo(-60));
        Assert.True(JsonSerializer.Deserialize<Magnitude>("0.3").ToRational() > new Rational(3, 10));
    }

    [Theory]
    [InlineData(typeof(Ball), """{ "mid": "1" }""")]
    [InlineData(typeof(Ball), """{ "mid": "1", "rad": "-1" }""")]
    [InlineData(typeof(Ball), """{ "mid": "1", "rad": "1", "rad": "0" }""")]
    [InlineData(typeof(Ball), """{ "mid": "1", "rad": "0", "bits": 0 }""")]
    [InlineData(typeof(Ball), """{ "Midpoint": {}, "Radius": {} }""")]
    [InlineData(typeof(Ball), "null")]
    [InlineData(typeof(BigFloat), "0.1")]
    [InlineData(typeof(BigFloat), "\"1*2^9000000000000000000\"")]
    [InlineData(typeof(Magnitude), "-0.1")]
    [InlineData(typeof(Rational), "\"1/0\"")]
    [InlineData(typeof(Interval), "\"[2, 1]\"")]
    public void WhatIsNoSuchNumberIsRefused(Type type, string json) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(json, type));

    [Fact]
    public void GeneratedSerializersUseTheConverters()
    {
        var numbers = new Numbers(Ball.Pi(80), 3, Magnitude.One, new(8, 3), Interval.Pi);
        string json = JsonSerializer.Serialize(numbers, Generated.Default.Numbers);
        Assert.Equal(numbers, JsonSerializer.Deserialize(json, Generated.Default.Numbers));
    }

    private static T RoundTrip<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value));

    internal sealed record Numbers(Ball Ball, BigFloat Binary, Magnitude Bound, Rational Fraction, Interval Interval);

    [JsonSerializable(typeof(Numbers))]
    internal sealed partial class Generated : JsonSerializerContext;
}
