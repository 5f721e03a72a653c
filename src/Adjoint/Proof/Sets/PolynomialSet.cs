using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// Proved: for each place ξ of the origin's cell, the solution exists up to this time, and is there a polynomial in ξ
/// plus a member of a zonotope (docs/internals/sets.md).
/// </summary>
internal sealed class PolynomialSet
{
    private readonly TaylorModel[] polynomials;

    /// <summary>The polynomials of these models, plus a zonotope that already holds their remainders.</summary>
    [KernelOnly]
    public PolynomialSet(SetOrigin origin, Rational time, TaylorModel[] models, Zonotope remainder)
    {
        Origin = origin;
        Time = time;
        polynomials = Array.ConvertAll(models, model => model.Polynomial());
        Remainder = remainder;
    }

    public SetOrigin Origin { get; }

    public Rational Time { get; }

    public IReadOnlyList<TaylorModel> Polynomials => polynomials.AsReadOnly();

    public Zonotope Remainder { get; }

    /// <summary>The equations that all its solutions obey next; null if they may differ in their switches.</summary>
    public CompiledSystem? System => Origin.Problem.IsSwitched ? Mode?.System : Origin.System;

    /// <summary>A known time that the next step may not pass, as the equations switch there.</summary>
    public Rational? Edge => Mode?.Edge;

    [KernelOnly]
    public SetMode? Mode { get; init; }

    /// <summary>
    /// The set at the start of a run in a direction, ±1. It is unbounded if its first resets cannot be followed.
    /// </summary>
    public static PolynomialSet Initial(SetOrigin origin, int direction)
    {
        TaylorModel[] state = origin.InitialState();
        PolynomialSet With(Converter<TaylorModel, double> radius) =>
            new(origin, origin.Time, state, Zonotope.Box(Array.ConvertAll(state, radius)));
        PolynomialSet initial = With(model => model.Remainder);
        return origin.Problem.IsSwitched
            ? SetMode.Begin(initial, direction) ?? With(_ => double.PositiveInfinity)
            : initial;
    }

    /// <summary>A ball for each component, from the signs of its terms.</summary>
    public Ball[] Box(int bits) => Array.ConvertAll(Models(), model => Peak.Hull(model).ToBall(bits));

    /// <summary>The same set or a larger one, with fewer generators if the guide asks for that.</summary>
    public PolynomialSet Reduce(IGeneratorGuide guide) =>
        new(Origin, Time, polynomials, Remainder.Reduce(guide)) { Mode = Mode };

    /// <summary>A model of each component.</summary>
    public TaylorModel[] Models() => [.. polynomials.Select((polynomial, c) => polynomial.Widen(Remainder.Hull[c]))];

    /// <summary>A model of the sum of weight × component. The zonotope keeps what its components share.</summary>
    public TaylorModel Combine(IReadOnlyList<Ball> weights)
    {
        int size = polynomials.Length;
        var row = IntervalMatrix.Exact(size, new double[size * size]);
        TaylorModel sum = Origin.Space.Constant(0);
        for (int c = 0; c < weights.Count; c++)
        {
            Disc weight = Disc.FromBall(weights[c]);
            (row.Midpoint[c], row.Radius[c]) = weight.ToDoubles(0);
            sum += Origin.Space.Constant(weight) * polynomials[c];
        }

        return sum.Widen(Remainder.Map(row, new double[size]).Hull[0]);
    }
}
