using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>Makes the <see cref="CompiledSystem"/> of a problem.</summary>
internal sealed partial class SystemCompiler
{
    private readonly Problem problem;
    private readonly ExpressionGraph graph = new();
    private readonly List<Definition> state;

    // In the equations an uncertain name is a component of the state. In initial values it is centre + radius *
    // deviation.
    private readonly Lowering equations;
    private readonly Lowering values;
    private readonly Dictionary<string, Expression> valueFormulas = new(StringComparer.OrdinalIgnoreCase);

    private Tape? initialTape;

    /// <param name="problem">The problem. Its uncertain and its assigned parameters join the state.</param>
    public SystemCompiler(Problem problem)
    {
        this.problem = problem;

        equations = new(graph, name => valueFormulas[name], new SwitchFolder(graph, null, IsSteady, InitialRanges));
        values = new(
            graph,
            name => valueFormulas[name],
            new SwitchFolder(graph, null, _ => true, _ => AllDeviations())
        );
        state = [.. problem.VariableDefinitions];
        foreach (Definition parameter in problem.ParameterDefinitions)
        {
            valueFormulas[parameter.Name] = parameter.Value.Centre;
            if (HasRadius(parameter) || problem.IsAssigned(parameter))
            {
                state.Add(parameter);
            }
        }

        if (state.Count > Limits.Dimension)
        {
            throw new ProblemException(
                $"there are more than {Limits.Text(Limits.Dimension)} variables and uncertain parameters"
            );
        }

        for (int component = 0; component < state.Count; component++)
        {
            (string name, Quantity value) = (state[component].Name, state[component].Value);
            Node leaf = graph.Store.Leaf(Operation.Variable, component);
            equations.Bind(name, leaf);
            values.Bind("±" + name, leaf);
            valueFormulas[name] = HasRadius(state[component])
                ? value.Centre + (value.Radius! * Expression.Symbol("±" + name, false))
                : value.Centre;
        }
    }

    /// <summary>Holds the nodes that a decider is shown, and those of <see cref="Lower"/>.</summary>
    public ExpressionGraph Graph => graph;

    /// <summary>A formula of the problem as a function of the state and the time.</summary>
    public Node Lower(Expression formula) => equations.Lower(formula);

    /// <summary>In a <see cref="Variation"/>, the derivative of a value along the variables' own derivatives.</summary>
    public Node Tangent(Node value)
    {
        Node sum = graph.Zero;
        foreach (Partial partial in new Differentiator(graph).Gradient(new(0, 0, 0, value)))
        {
            if (partial.Last < problem.Tangents)
            {
                Node direction = graph.Store.Leaf(Operation.Variable, problem.Tangents + partial.Last);
                sum = graph.Add(sum, graph.Multiply(partial.Value, direction));
            }
        }

        return sum;
    }

    public CompiledSystem Compile()
    {
        if (problem.Resets is [{ } reset, ..])
        {
            const string Reason = "this command does not support resets";
            throw reset.Place?.Refusal("global", Reason) ?? new ProblemException(Reason);
        }

        List<Node> initial = InitialNodes();
        return Compile(initial, Slopes(equations));
    }

    private CompiledSystem Compile(List<Node> initial, List<Node> slopes)
    {
        initialTape ??= TapeWriter.Write(graph.Store, initial);
        Tape slopeTape = TapeWriter.Write(graph.Store, slopes);
        if (!HasFiniteConstants(initialTape) || !HasFiniteConstants(slopeTape))
        {
            ReportUndefinedConstant(slopes);
        }

        CheckUncertainValues(initial, initialTape);
        List<Partial> first = [],
            second = [];
        for (int row = 0; row < slopes.Count; row++)
        {
            first.AddRange(Gradient(new(row, 0, 0, slopes[row])));
        }

        foreach (Partial derivative in first)
        {
            second.AddRange(Gradient(derivative));
        }

        return new()
        {
            Names = [.. state.ConvertAll(definition => definition.Name)],
            InitialState = initialTape,
            Slopes = slopeTape,
            Jacobian = WriteGuarded(first, slopes),
            JacobianEntries = Pairs(first),
            Hessian = WriteGuarded(second, slopes),
            HessianEntries = Triples(second),
            Auxiliaries = TapeWriter.Write(
                graph.Store,
                [.. Array.ConvertAll(problem.AuxiliaryDefinitions, LowerAuxiliary)]
            ),
        };
    }

    private static bool HasRadius(Definition definition) =>
        definition.Value.Radius is { } radius && (radius.Form != Form.Number || !radius.Number.IsZero);

    private static bool HasFiniteConstants(Tape tape)
    {
        foreach (Ball constant in tape.Constants(CompiledSystem.CheckBits))
        {
            if (!constant.IsFinite)
            {
                return false;
            }
        }

        return true;
    }

    private static JacobianEntry[] Pairs(List<Partial> derivatives)
    {
        var entries = new JacobianEntry[derivatives.Count];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = new(derivatives[index].Row, derivatives[index].Last);
        }

        return entries;
    }

    private static HessianEntry[] Triples(List<Partial> derivatives)
    {
        var entries = new HessianEntry[derivatives.Count];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = new(derivatives[index].Row, derivatives[index].Earlier, derivatives[index].Last);
        }

        return entries;
    }

    /// <summary>The initial values. A variable in them is the deviation of an uncertain input.</summary>
    public List<Node> InitialNodes() => state.ConvertAll(definition => values.Lower(valueFormulas[definition.Name]));

    private Ball[] AllDeviations() => CompiledSystem.Deviations(state.Count, Magnitude.One);

    private bool IsSteady(int component) =>
        component >= problem.VariableDefinitions.Length && !problem.IsAssigned(state[component]);

    private Ball[] InitialRanges(int bits)
    {
        initialTape ??= TapeWriter.Write(graph.Store, InitialNodes());
        return initialTape.Evaluate(AllDeviations(), Ball.Zero, bits);
    }

    // The solution does not depend on an auxiliary quantity, so one with a refused switch is merely undefined.
    private Node LowerAuxiliary(Definition auxiliary)
    {
        try
        {
            return equations.Lower(auxiliary.Formula);
        }
        catch (ProblemException refusal) when (refusal.IsRefusal)
        {
            return graph.Reciprocal(graph.Zero);
        }
    }

    private List<Partial> Gradient(Partial source)
    {
        try
        {
            return new Differentiator(graph).Gradient(source);
        }
        catch (ProblemException tooLarge) when (state[source.Row].FormulaPlace is { } place)
        {
            throw place.Error(tooLarge.Cause);
        }
    }

    // A value such as sqrt(k) must be defined, and exp(k) within range, for every choice of an uncertain k.
    private void CheckUncertainValues(List<Node> initial, Tape tape)
    {
        Ball[] balls = tape.Evaluate(AllDeviations(), Ball.Zero, CompiledSystem.CheckBits);
        for (int component = 0; component < initial.Count; component++)
        {
            if (!balls[component].IsFinite)
            {
                string cause =
                    $"the value of '{state[component].Name}' may be {(initial[component].IsTotal ? "too large" : "undefined")} for some choice of the uncertain parameters";
                throw state[component].ValuePlace?.Error(cause) ?? new ProblemException(cause);
            }
        }
    }

    // A derivative can outlive its function, as 1/x does ln(x). The first output inherits each singularity that would
    // be lost.
    private Tape WriteGuarded(List<Partial> partials, List<Node> slopes)
    {
        List<Node> derivatives = partials.ConvertAll(partial => partial.Value);
        HashSet<Node> kept = [.. graph.Store.Below(derivatives, node => !node.IsTotal)];
        foreach (Node node in graph.Store.Below(slopes, node => !node.IsTotal))
        {
            if (derivatives.Count > 0 && node.IsPartial && !node.IsConstant && !kept.Contains(node))
            {
                // A square root has the domain of a logarithm and costs less.
                derivatives[0] = graph.Guarded(
                    derivatives[0],
                    node.Operation == Operation.Log ? graph.Store.Make(Operation.Sqrt, node.Left) : node
                );
            }
        }

        return TapeWriter.Write(graph.Store, derivatives);
    }

    // Names the first definition with an undefined constant: parameters, then initial values, then equations.
    private void ReportUndefinedConstant(List<Node> slopes)
    {
        HashSet<Node> defined = [];
        void Check(Node formula, Place? place, string what)
        {
            List<Node> constants =
            [
                .. Array.FindAll(graph.Store.Below([formula], node => !defined.Contains(node)), node =>
                    defined.Add(node) && node.IsConstant
                ),
            ];
            int failed = Array.FindIndex(
                TapeWriter.Constants(graph.Store, constants).Enclose(CompiledSystem.CheckBits),
                constant => !constant.IsFinite
            );
            if (failed >= 0)
            {
                string cause = $"{what} has an undefined constant: {Arithmetic.Failure(constants[failed].Operation)}";
                throw place?.Error(cause) ?? new ProblemException(cause);
            }
        }

        foreach (
            Definition definition in (Definition[])[.. problem.ParameterDefinitions, .. problem.VariableDefinitions]
        )
        {
            Check(
                values.Lower(valueFormulas[definition.Name]),
                definition.ValuePlace,
                $"the value of '{definition.Name}'"
            );
        }

        foreach ((Definition variable, Node slope) in state.Zip(slopes))
        {
            Check(slope, variable.FormulaPlace, $"the equation for '{variable.Name}'");
        }
    }
}
