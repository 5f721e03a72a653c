using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Dynamics.Proof;

/// <summary>
/// A problem's equations without their initial values. The state is the variables and the parameters that resets assign.
/// Each other uncertain parameter is its centre plus its radius times a deviation, which lies in [−1, 1].
/// </summary>
internal sealed class Model
{
    private const string TimeName = "~~t";

    private readonly Dictionary<string, Definition> parameters;

    public Model(Problem problem)
    {
        Problem = problem;
        Definition[] steady = [.. problem.ParameterDefinitions.Where(parameter => !problem.IsAssigned(parameter))];
        Definition[] variables = [.. problem.VariableDefinitions, .. problem.ParameterDefinitions.Except(steady)];
        Names = [.. variables.Select(variable => variable.Name)];
        Deviations = [.. steady.Where(IsUncertain).Select(DeviationOf)];
        UncertainParameters = [.. steady.Where(IsUncertain).Select(parameter => parameter.Name)];
        Inputs = [.. Names, .. Deviations];
        Parameters = [.. steady.Select(Resolve)];
        parameters = Parameters.ToDictionary(parameter => parameter.Name, StringComparer.OrdinalIgnoreCase);
        Variables = variables;
        Resets = problem.Resets;

        // A stimulus of strength zero leaves t in the formulas, where any one value of it will do.
        IsAutonomous = new Periodicity(this).HoldsForEveryPeriod();
        if (IsAutonomous)
        {
            (Variables, Resets) = WithTime(problem.StartTime);
        }

        Field = MapOf([.. WithTime(problem.StartTime).Variables.Select(variable => variable.Formula)]);
        Reset[] resets = WithTime(Expression.Symbol(TimeName, false)).Resets;
        Guards = new([.. resets.Select(reset => reset.Guard)], [.. Inputs, TimeName], Meaning);
    }

    public Problem Problem { get; }

    /// <summary>The names of the state's components.</summary>
    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<string> UncertainParameters { get; }

    /// <summary>The name of each one's deviation.</summary>
    public IReadOnlyList<string> Deviations { get; }

    /// <summary>The state and then the deviations.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The centres of the initial values, which are a guess and no more.</summary>
    public BallVector Guess
    {
        get
        {
            Dictionary<string, Definition> all = Problem.ParameterDefinitions.ToDictionary(
                parameter => parameter.Name,
                StringComparer.OrdinalIgnoreCase
            );
            var centres = new FormulaMap([.. Variables.Select(variable => variable.Value.Centre)], [], name =>
                all[name].Value.Centre
            );
            return centres.Value([]);
        }
    }

    public IReadOnlyList<Definition> Variables { get; }

    public IReadOnlyList<Definition> Parameters { get; }

    public IReadOnlyList<Reset> Resets { get; }

    public bool IsAutonomous { get; }

    public int Dimension => Names.Count;

    public bool IsSmooth => Resets.Count == 0 && !Problem.HasSwitch;

    /// <summary>The slopes at the start time, as a function of <see cref="Inputs"/>.</summary>
    public FormulaMap Field { get; }

    /// <summary>Every choice of the deviations.</summary>
    public BallVector AllDeviations => [.. CompiledSystem.Deviations(Deviations.Count, Magnitude.One)];

    private FormulaMap Guards { get; }

    /// <summary>The formula that a parameter stands for.</summary>
    public Expression Meaning(string name) => parameters[name].Value.Centre;

    /// <summary>Some formulas without t, as a function of <see cref="Inputs"/>.</summary>
    public FormulaMap MapOf(IReadOnlyList<Expression> formulas) => new(formulas, Inputs, Meaning);

    /// <summary>Encloses a formula for every state and all deviations, so it is indeterminate if it needs the state or t.</summary>
    public Ball Constant(Expression formula, int bits) =>
        MapOf([formula]).Value([.. BallVector.Indeterminate(Dimension).WithPrecision(bits), .. AllDeviations])[0];

    /// <exception cref="ProblemException">The text is no positive constant.</exception>
    public Expression ReadPeriod(string text)
    {
        Expression period = Problem.ReadFormula(text);
        return period.IsConstant && Constant(period, CompiledSystem.CheckBits).IsPositive
            ? period
            : throw new ProblemException($"the period must be a positive constant such as 1.5 or 2*pi/w, not '{text}'");
    }

    /// <summary>Whether no guard of a reset vanishes or switches at the start time, anywhere in a box of <see cref="Inputs"/>.</summary>
    public bool IsClearOfResets(BallVector box) =>
        Resets.Count == 0
        || (Guards.Value(AtStart(box)).All(guard => !guard.ContainsZero) && Guards.Derivative(AtStart(box)).IsFinite);

    /// <summary>Whether a run from a box of <see cref="Inputs"/> may begin with a reset, as it does on a guard of sign 0.</summary>
    public bool MayResetAtStart(BallVector box) =>
        Resets.Zip(Guards.Value(AtStart(box))).Any(pair => pair.First.Sign == 0 && pair.Second.ContainsZero);

    /// <summary>The variables and resets, with a formula in place of t.</summary>
    public (Definition[] Variables, Reset[] Resets) WithTime(Expression time)
    {
        Dictionary<Expression, Expression> replaced = [];
        foreach (Expression part in Expression.Parts(Formulas()))
        {
            Expression leaf = part.Form == Form.Time ? time : part;
            replaced[part] = part.Left is null ? leaf : part.WithOperands(replaced[part.Left], replaced[part.Right!]);
        }

        Reset Replace(Reset reset) =>
            reset with
            {
                Guard = replaced[reset.Guard],
                Assignments = [.. reset.Assignments.Select(set => set with { Value = replaced[set.Value] })],
            };

        return (
            [.. Variables.Select(variable => variable with { Formula = replaced[variable.Formula] })],
            [.. Resets.Select(Replace)]
        );
    }

    /// <summary>All that says how the state moves: slopes, guards and assigned values.</summary>
    public List<Expression> Formulas() =>
        [
            .. Variables.Select(variable => variable.Formula),
            .. Resets.SelectMany(reset => reset.Assignments.Select(set => set.Value).Prepend(reset.Guard)),
        ];

    private static bool IsUncertain(Definition parameter) =>
        parameter.Value.Radius is not (null or { Form: Form.Number, Number.IsZero: true });

    // No name in a problem starts with ~.
    private static string DeviationOf(Definition parameter) => "~" + parameter.Name;

    private static Definition Resolve(Definition parameter)
    {
        (Expression centre, Expression? radius) = parameter.Value;
        Expression value = IsUncertain(parameter)
            ? centre + (radius! * Expression.Symbol(DeviationOf(parameter), true))
            : centre;
        return parameter with { Value = new(value) };
    }

    private BallVector AtStart(BallVector box) => [.. box, Ball.FromRational(Problem.StartTime, box.Precision)];
}
