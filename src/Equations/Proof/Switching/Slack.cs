using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The kinks and norms that a mode leaves undecided, and a bound on how far its equations then are from the true ones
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
            Magnitude most = !excess.IsFinite
                ? Magnitude.Infinity
                : BigFloat.Max(excess.UpperBound(Bits), BigFloat.Zero).UpperMagnitude;
            point = [.. point, Ball.Zero.Widen(term.IsNorm ? most.Sqrt() : most)];
        }

        return point;
    }

    /// <summary>
    /// For each component, at least |f − f of the mode| on a box; null if f may not be Lipschitz there.
    /// </summary>
    public Magnitude[]? Bound(Ball[] stateAndTime)
    {
        Ball[] point = Extend(stateAndTime, terms, Bits);
        Ball[] values = slopes.EvaluateAnalytic(point, Ball.Indeterminate, Bits);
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

    /// <summary>One slack: the positive part of a formula, or its square root.</summary>
    /// <param name="Form">The kink's guard, or the norm's square.</param>
    /// <param name="Side">The side of a kink that the mode follows; 0 for a norm.</param>
    /// <param name="Excess">The formula.</param>
    /// <param name="Source">The kink or the norm.</param>
    internal sealed record Term(Node Form, int Side, Tape Excess, GuardSource Source)
    {
        public bool IsNorm => Side == 0;
    }
}
