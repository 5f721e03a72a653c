using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The kinks and powers that a mode leaves undecided, and a bound on how far its equations then are from the true ones
/// (docs/internals/switches.md, K8). Threads may share it.
/// </summary>
internal sealed class Slack
{
    private const int Bits = 64;

    private readonly Term[] terms;
    private readonly Tape slopes;
    private readonly List<(int Row, int Variable)> entries = [];
    private readonly int size;

    /// <param name="formulas">Holds the nodes.</param>
    /// <param name="terms">One for each slack variable, in order.</param>
    /// <param name="trueSlopes">The slopes, with those variables.</param>
    public Slack(Formulas formulas, IEnumerable<Term> terms, IReadOnlyList<Node> trueSlopes)
    {
        this.terms = [.. terms];
        size = formulas.Size;
        List<Node> derivatives = [];
        for (int row = 0; row < size; row++)
        {
            foreach (Partial partial in formulas.HasSlack(trueSlopes[row]) ? formulas.GradientOf(trueSlopes[row]) : [])
            {
                if (partial.Last > size)
                {
                    entries.Add((row, partial.Last));
                    derivatives.Add(partial.Value);
                }
            }
        }

        slopes = TapeWriter.Write(formulas.Graph.Store, [.. derivatives, .. trueSlopes]);
    }

    public IReadOnlyList<Term> Terms => terms;

    /// <summary>The state and the time, followed by a ball for each slack that holds its values there, and 0.</summary>
    public static Ball[] Extend(Ball[] point, IEnumerable<Term> terms, int bits)
    {
        foreach (Term term in terms)
        {
            Ball excess = term.Excess.EvaluateAnalytic(point, Ball.Indeterminate, bits)[0];
            Magnitude most = PositivePart(excess);
            point = [.. point, Ball.Zero.Widen(term.Exponent is { } exponent ? PowerOf(most, exponent) : most)];
        }

        return point;
    }

    /// <summary>At least max(0, x) on a ball.</summary>
    public static Magnitude PositivePart(Ball x) =>
        x.IsFinite ? BigFloat.Max(x.UpperBound(Bits), BigFloat.Zero).UpperMagnitude : Magnitude.Infinity;

    /// <summary>At least x^p for all x from 0 to a bound, and a positive p.</summary>
    public static Magnitude PowerOf(Magnitude most, Ball exponent) =>
        most.IsZero || !most.IsFinite ? most
        : exponent.IsExact && exponent.Midpoint == BigFloat.FromDouble(0.5) ? most.Sqrt()
        : Ball.Pow(Ball.Exact(most.ToBigFloat(), Bits), exponent.Rounded(Bits)).UpperMagnitude;

    /// <summary>
    /// For each component, at least |f − f of the mode| on a box; null if f may not be analytic in the point and the
    /// slacks there.
    /// </summary>
    public Magnitude[]? Bound(Ball[] stateAndTime)
    {
        Ball[] point = Extend(stateAndTime, terms, Bits);
        if (point.Skip(size + 1).All(slack => slack.IsZero) && IsAnalyticOnDiscs(point))
        {
            return new Magnitude[size];
        }

        Ball[] values = slopes.EvaluateAnalytic(point, point[size], Bits);
        if (!Array.TrueForAll([.. point, .. values], value => value.IsFinite))
        {
            return null;
        }

        var bound = new Magnitude[size];
        for (int index = 0; index < entries.Count; index++)
        {
            bound[entries[index].Row] += values[index].UpperMagnitude * point[entries[index].Variable].UpperMagnitude;
        }

        return bound;
    }

    // Far cheaper than balls, and enough for a mode whose slacks rest at zero.
    private bool IsAnalyticOnDiscs(Ball[] point)
    {
        Disc[] discs = Array.ConvertAll(point, Disc.FromBall);
        var values = new Disc[slopes.Outputs.Length];
        slopes.Evaluate(discs, discs[size], new Disc[slopes.Instructions.Length], values);
        return Array.TrueForAll([.. discs, .. values], value => value.IsFinite);
    }

    /// <summary>One slack: the positive part of a formula, or a power of that.</summary>
    /// <param name="Form">The kink's guard, or the power's base.</param>
    /// <param name="Side">The side of a kink that the mode follows; 0 for a power.</param>
    /// <param name="Excess">The formula.</param>
    /// <param name="Source">The kink or the power.</param>
    internal sealed record Term(Node Form, int Side, Tape Excess, GuardSource Source)
    {
        /// <summary>A power's exponent, which is positive.</summary>
        public Ball? Exponent { get; init; }

        /// <summary>Whether it may fail to be Lipschitz where it is zero.</summary>
        public bool IsSteep { get; init; }
    }
}
