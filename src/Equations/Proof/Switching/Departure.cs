using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// Finds the side to which every solution leaves a guard that is exactly zero (docs/internals/switches.md, K4).
/// </summary>
internal sealed class Departure(Formulas formulas, Instant instant, int direction)
{
    private readonly PowerRanges powers = new(formulas, instant.Point, instant.Bits, areDefined: true);

    /// <summary>Further guards that must keep their signs, for those that rest to stay at zero.</summary>
    public List<(Node Form, int Side, GuardSource Source)> Conditions { get; } = [];

    /// <summary>Formulas that must stay analytic, for the same.</summary>
    public List<(Node Formula, GuardSource Source)> Regular { get; } = [];

    /// <summary>The sign of the guard just after the instant: ±1, or 0 if it rests.</summary>
    /// <exception cref="Impasse">Solutions may go different ways, or none may go on.</exception>
    public int SideOf(Node form, GuardSource source)
    {
        List<(Node Form, int Side, GuardSource Source)> reliedOn = [];
        int? Decided(Node inner, GuardSource use)
        {
            int? sign = formulas.HasSlack(inner) ? null : instant.SignOf(inner, use);
            sign = sign == 0 ? (formulas.RootOf(inner) is null ? null : direction) : sign;
            if (sign is { } side)
            {
                reliedOn.Add((inner, side, use));
            }

            return sign;
        }

        Node Rate(Lowering lowering) =>
            formulas.RateOf(form, component =>
                instant.Known.Of(lowering.Lower(formulas.Compiler.State[component].Formula))
            );
        var branches = Branches.Of(formulas, instant.Known, Decided, Enclose, powers, Rate) ?? throw Unclear(source);
        int?[] ways = [.. branches.Select(branch => WayOf(branch.Result, form))];
        int[] sides = [.. branches.Select(branch => branch.Signs.GetValueOrDefault(form))];
        foreach (int way in (int[])[1, -1])
        {
            // The side that is left behind may stand still, since no solution gets there.
            if (
                ways.Contains(way)
                && ways.Zip(sides).All(branch => branch.First == way || (branch.First == 0 && branch.Second == -way))
            )
            {
                return way;
            }
        }

        for (int index = 0; index < ways.Length; index++)
        {
            int side = sides[index];
            if (ways[index] == 0)
            {
                continue;
            }

            if (side == 0 || ways[index] != -side)
            {
                throw Array.Exists(ways, way => way is null)
                    ? Unclear(source)
                    : Conflict(source, ways.Zip(sides, (way, sign) => way * sign));
            }

            if (formulas.HasSlack(branches[index].Result))
            {
                throw Unclear(source);
            }

            (Node rate, int orientation) = GuardForm.Of(formulas.Graph, branches[index].Result);
            reliedOn.Add((rate, -side * direction * orientation, source));
        }

        Conditions.AddRange(reliedOn.Where(condition => !condition.Form.IsConstant));
        Regular.AddRange(
            branches
                .Select(branch => branch.Result)
                .Append(form)
                .Where(node => !node.IsTotal)
                .Select(node => (node, source))
        );
        return 0;
    }

    private static Impasse Unclear(GuardSource source) =>
        new($"the solution lies on {source}, and it cannot be shown to which side it leaves", isCertain: false);

    // An outward way is positive.
    private static Impasse Conflict(GuardSource source, IEnumerable<int?> outward) =>
        new(
            outward.Any(way => way > 0)
                ? $"the solution lies on {source}, from where more than one solution may go on"
                : $"the solution is held on {source} from both sides: it would slide, and no solution of these equations goes on",
            isCertain: true
        );

    private Ball Enclose(Node value) => formulas.Enclose(value, powers.Point, instant.Bits);

    // The sign of a rate in the direction of the run; 0 only if it is analytic here, and zero wherever the guard is.
    private int? WayOf(Node rate, Node form)
    {
        Ball value = Enclose(rate);
        return !value.ContainsZero ? value.Midpoint.Sign * direction
            : value.IsFinite && !formulas.HasSlack(rate) && VanishesOn(rate, form) ? 0
            : null;
    }

    private bool VanishesOn(Node rate, Node form)
    {
        var values = new Node?[formulas.Size + 1];
        if (GuardForm.Solve(formulas.Graph, form) is var (variable, root))
        {
            values[variable] = root;
        }

        Node onGuard = new Substitution(formulas.Graph, values).Of(rate);
        return GuardForm.IsMultipleOfZero(formulas.Graph, onGuard);
    }
}
