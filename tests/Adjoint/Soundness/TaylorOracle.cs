using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Reader;
using Certode.Galerkin.Tests.Oracles;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>
/// Taylor's method in fixed point, for values near 1. It proves nothing: it works 40 bits below the tolerance that it
/// claims, and is itself checked against closed forms.
/// </summary>
internal sealed class TaylorOracle
{
    private const int GuardBits = 40;

    private readonly int bits,
        order;
    private readonly Dictionary<Formula, Series> known = [];
    private readonly Series[] variables,
        slopes;
    private readonly Series time;

    public TaylorOracle(Formula[] equations, int toleranceBits)
    {
        bits = toleranceBits + GuardBits;
        order = bits / 3;
        variables = [.. equations.Select((_, c) => Compile(Formula.Variable(c)))];
        time = Compile(Formula.Time);
        slopes = [.. equations.Select(Compile)];
    }

    /// <summary>The solution at each of the times in turn.</summary>
    public IEnumerable<Ball[]> Solve(Rational[] initial, Rational from, IEnumerable<Rational> times)
    {
        BigInteger[] state = [.. initial.Select(Fixed)];
        BigInteger now = Fixed(from);
        foreach (BigInteger end in times.Select(Fixed))
        {
            while (now != end)
            {
                BigInteger reach = Expand(state, now),
                    step = BigInteger.Clamp(end - now, -reach, reach);
                state =
                [
                    .. variables.Select(series =>
                        Enumerable.Reverse(series.Terms).Aggregate((sum, term) => (sum * step >> bits) + term)
                    ),
                ];
                now += step;
            }

            yield return [.. state.Select(value => ToBall(value).Widen(Magnitude.PowerOfTwo(GuardBits - bits)))];
        }
    }

    // Returns the length at which each of the last terms is one unit.
    private BigInteger Expand(BigInteger[] state, BigInteger now)
    {
        foreach (Series series in known.Values)
        {
            series.Terms.Clear();
        }

        time.Terms.AddRange([now, BigInteger.One << bits]);
        double reach = 0.5;
        for (int k = 0; k <= order; k++)
        {
            for (int c = 0; c < state.Length; c++)
            {
                BigInteger term = k == 0 ? state[c] : Term(slopes[c], k - 1) / k;
                variables[c].Terms.Add(term);
                reach = k > order - 8 ? Math.Min(reach, Math.Pow(2, -(double)term.GetBitLength() / k)) : reach;
            }
        }

        Assert.True(reach > 1e-12, "The oracle has met a singularity before a time that was certified.");
        return Fixed(Rational.FromDouble(reach));
    }

    private BigInteger Term(Series series, int power)
    {
        for (int k = series.Terms.Count; k <= power; k++)
        {
            series.Terms.Add(
                series.Formula.Kind switch
                {
                    "number" => k == 0 ? Fixed(series.Formula.Value) : 0,
                    "t" => 0,
                    "+" => Term(series.Left, k) + Term(series.Right, k),
                    "*" => Convolve(series.Left, series.Right, k, differentiate: false),
                    _ => k == 0 ? Function(series) : Convolve(series.Left, series.Right, k, differentiate: true) / k,
                }
            );
        }

        return series.Terms[power];
    }

    private BigInteger Function(Series series)
    {
        Ball value = Formula.Function(series.Formula.Kind, ToBall(Term(series.Left, 0)));
        Assert.True(value.IsFinite, "The oracle has left a function's domain before a time that was certified.");
        return Fixed(value.Midpoint.ToRational());
    }

    private BigInteger Convolve(Series left, Series right, int k, bool differentiate)
    {
        BigInteger sum = 0;
        for (int j = differentiate ? 1 : 0; j <= k; j++)
        {
            BigInteger factor = Term(left, j);
            sum += factor.IsZero ? 0 : (differentiate ? j * factor : factor) * Term(right, k - j);
        }

        return sum >> bits;
    }

    // A function g(u) follows from g′(u) u′, and g′ may lead back to g.
    private Series Compile(Formula formula)
    {
        if (!known.TryGetValue(formula, out Series series))
        {
            known[formula] = series = new Series(formula);
            if (formula.Left is not null)
            {
                (series.Left, series.Right) = (
                    Compile(formula.Left),
                    Compile(formula.Right ?? formula.OuterDerivative)
                );
            }
        }

        return series;
    }

    private BigInteger Fixed(Rational value) => (value.Numerator << bits) / value.Denominator;

    private Ball ToBall(BigInteger value) => Ball.Exact(new BigFloat(value, -bits), bits + 16);

    private sealed class Series(Formula formula)
    {
        public Formula Formula => formula;

        public List<BigInteger> Terms { get; } = [];

        public Series Left { get; set; }

        public Series Right { get; set; }
    }
}
