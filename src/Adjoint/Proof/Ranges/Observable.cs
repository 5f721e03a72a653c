using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// A formula of a problem's state and time, which may switch (docs/internals/ranges.md, U1). It serves one thread.
/// </summary>
internal sealed class Observable
{
    private readonly Formulas formulas;
    private readonly Expression formula;

    // The formula's one branch, once it is known to have no guard that depends on the state or the time.
    private Branch[]? onlyBranch;

    public Observable(Formulas formulas, Expression formula)
    {
        this.formulas = formulas;
        this.formula = formula;
    }

    public Problem Problem => formulas.Problem;

    public Observable Negated => field ??= new(formulas, -formula);

    /// <summary>
    /// For the formula of an exact problem that was chosen from an uncertain one: that one's, and the choice.
    /// </summary>
    public (Observable Whole, Choice Choice)? Source { get; private init; }

    /// <summary>The same formula for one choice of the inputs.</summary>
    public Observable For(Choice choice, Formulas exact) =>
        choice.Whole == Problem && choice.Exact == exact.Problem && Source is null
            ? new(exact, formula) { Source = (this, choice) }
            : throw new ArgumentException("The choice is of another problem.");

    /// <summary>
    /// Tapes of the state followed by the time, one of which is at least the formula at each point of a box of those.
    /// If there is only one, it is the formula. Null if a guard may be undefined there.
    /// </summary>
    public Tape[]? BranchesOn(Ball[] point, int bits) =>
        NodesOn(point, bits)?.Select(branch => formulas.TapeOf(branch.Cap)).ToArray();

    /// <summary>
    /// Holds the formula on a box of the state followed by the time. It is indeterminate if that may be undefined.
    /// </summary>
    public Ball Enclose(Ball[] point, int bits) =>
        NodesOn(point, bits)?.Select(branch => formulas.Enclose(branch.Value, point, bits)).Aggregate(Ball.Hull)
        ?? Ball.Indeterminate;

    /// <summary>
    /// At least the formula on such a box, or null. One ball for branches that lie far apart would have a coarse end.
    /// </summary>
    public BigFloat? UpperOn(Ball[] point, int bits) =>
        NodesOn(point, bits)
            ?.Select(branch => Ceiling.UpperOf(formulas.Enclose(branch.Cap, point, bits)))
            .Aggregate(Ceiling.Higher);

    /// <summary>
    /// As <see cref="Enclose"/> at the start of a run, with the exact initial values in place of their balls. So x −
    /// 1/10 is exactly zero where x starts at 0.1. It is indeterminate if a reset may have changed them.
    /// </summary>
    public Ball EncloseAtStart(Ball[] point, Rational time, int bits)
    {
        if (Problem.Resets.Length > 0 || NodesOn(point, bits) is not { } nodes)
        {
            return Ball.Indeterminate;
        }

        Node?[] exact =
        [
            .. formulas.Compiler.InitialNodes().Select(node => node.IsConstant ? node : null),
            formulas.Graph.Number(time),
        ];
        var start = new Substitution(formulas.Graph, exact);
        return nodes.Select(branch => formulas.Enclose(start.Of(branch.Value), point, bits)).Aggregate(Ball.Hull);
    }

    private Branch[]? NodesOn(Ball[] point, int bits)
    {
        if (onlyBranch is not null)
        {
            return onlyBranch;
        }

        bool hasLooked = false;
        Ball Value(Node node)
        {
            hasLooked = true;
            Ball value = formulas.Enclose(node, point, bits);
            return value.IsFinite ? value : throw new Impasse("a guard may be undefined", isCertain: false);
        }

        int? Decided(Node form, GuardSource source) =>
            Value(form) switch
            {
                { IsZero: true } => 0,
                { ContainsZero: false } value => value.Midpoint.Sign,
                _ => null,
            };

        var timeAsVariable = new Node?[formulas.Size + 1];
        timeAsVariable[^1] = formulas.Time;
        var known = new Substitution(formulas.Graph, timeAsVariable);
        try
        {
            formulas.Graph.Store.RenewLimits();
            Branch[]? nodes = Branches
                .Of(formulas, known, Decided, Value, powers: null, lowering => known.Of(lowering.Lower(formula)))
                ?.Select(branch => new Branch(branch.Result, CapOf(branch.Result, branch.Signs)))
                .ToArray();
            onlyBranch = hasLooked ? null : nodes;
            return nodes;
        }
        catch (Exception failure) when (failure is Impasse or ProblemException { IsRefusal: true })
        {
            return null;
        }
    }

    // A branch that is its own guard, as those of −abs(x) are, has the sign that was chosen wherever it is taken.
    // The guard is defined on the box, and so is the branch.
    private Node CapOf(Node result, Dictionary<Node, int> signs)
    {
        (Node form, int orientation) = GuardForm.Of(formulas.Graph, result);
        return signs.TryGetValue(form, out int sign) && sign * orientation <= 0 ? formulas.Graph.Zero : result;
    }

    /// <param name="Value">The formula, wherever the branch is taken.</param>
    /// <param name="Cap">At least the formula there. It differs only if other branches are possible too.</param>
    private readonly record struct Branch(Node Value, Node Cap);
}
