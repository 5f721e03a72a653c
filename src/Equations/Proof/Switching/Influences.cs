using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>What acts on what in a mode: each component through its slope, and each slack through its formula.</summary>
/// <param name="formulas">Holds the nodes.</param>
/// <param name="terms">The mode's slacks.</param>
/// <param name="slopes">The true slope of a component.</param>
internal sealed class Influences(Formulas formulas, IReadOnlyList<Slack.Term> terms, Func<int, Node> slopes)
{
    public IReadOnlyList<Slack.Term> Terms => terms;

    /// <summary>The true slope of a component, or 1 for the time.</summary>
    public Node SlopeOf(int place) => place == formulas.Size ? formulas.Graph.One : slopes(place);

    /// <summary>The places in a point on which these formulas depend, however indirectly.</summary>
    public HashSet<int> On(IEnumerable<Node> roots)
    {
        HashSet<int> found = [];
        Stack<Node> pending = new(roots);
        while (pending.TryPop(out Node? node))
        {
            foreach (int place in formulas.Reads(node).Where(found.Add))
            {
                pending.Push(place > formulas.Size ? terms[place - formulas.Size - 1].Form : SlopeOf(place));
            }
        }

        return found;
    }

    /// <summary>A steep slack that depends on itself, if there is one (docs/internals/switches.md, K11).</summary>
    public Slack.Term? SteepLoop() =>
        terms
            .Where((term, index) => term.IsSteep && On([term.Form]).Contains(formulas.Size + 1 + index))
            .FirstOrDefault();
}
