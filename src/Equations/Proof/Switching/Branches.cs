using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>Lowers formulas in every way in which their undecided switches may be set at a point.</summary>
internal sealed class Branches : SignDecider
{
    private const int MaxBranches = 3 * 3 * 3 * 3 * 3 * 3;

    private readonly Func<Node, GuardSource, int?> decided;
    private readonly Func<Node, Ball> estimate;
    private readonly PowerRanges? powers;
    private readonly List<int> choices;
    private readonly Dictionary<Node, int> open = [];

    private Branches(
        Formulas formulas,
        Substitution known,
        Func<Node, GuardSource, int?> decided,
        Func<Node, Ball> estimate,
        PowerRanges? powers,
        List<int> choices
    )
        : base(formulas, known)
    {
        this.decided = decided;
        this.estimate = estimate;
        this.powers = powers;
        this.choices = choices;
    }

    /// <summary>The result of each branch, with the signs that it chose; null if there are too many.</summary>
    /// <param name="formulas">Holds the guards.</param>
    /// <param name="known">Replaces the time, and the components that are known exactly.</param>
    /// <param name="decided">A guard's sign, or null to try all three.</param>
    /// <param name="estimate">About the value of a formula.</param>
    /// <param name="powers">Stands in for the powers that are near zero; null takes them as they are.</param>
    /// <param name="lower">Makes the result.</param>
    public static List<(Node Result, Dictionary<Node, int> Signs)>? Of(
        Formulas formulas,
        Substitution known,
        Func<Node, GuardSource, int?> decided,
        Func<Node, Ball> estimate,
        PowerRanges? powers,
        Func<Lowering, Node> lower
    )
    {
        List<(Node, Dictionary<Node, int>)> results = [];
        List<int> choices = [];
        while (results.Count < MaxBranches)
        {
            var branch = new Branches(formulas, known, decided, estimate, powers, choices);
            results.Add((lower(formulas.Compiler.LoweringWith(branch)), branch.open));
            int last = choices.FindLastIndex(sign => sign < 1);
            if (last < 0)
            {
                return results;
            }

            choices[last]++;
            choices.RemoveRange(last + 1, choices.Count - last - 1);
        }

        return null;
    }

    public override Node? Power(Node radicand, Node exponent, Expression source) =>
        radicand.IsConstant ? null : powers?.StandIn(Known.Of(radicand), exponent);

    protected override Ball Estimate(Node value) => estimate(value);

    protected override int SignOfForm(Node form, GuardSource source)
    {
        if (open.TryGetValue(form, out int chosen))
        {
            return chosen;
        }

        if (decided(form, source) is { } sign)
        {
            return sign;
        }

        if (open.Count == choices.Count)
        {
            choices.Add(-1);
        }

        return open[form] = choices[open.Count];
    }
}
