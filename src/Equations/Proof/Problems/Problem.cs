using Certode.Arbitrary;
using Certode.Equations.Proof;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations;

/// <summary>
/// An initial value problem u' = f(t, u) with exact or uncertain data. It is immutable, and threads may share it.
/// </summary>
public sealed partial class Problem
{
    private CompiledSystem? compiled;

    internal Problem(string name, Definition[] variables, Definition[] parameters, Definition[] auxiliaries)
    {
        Name = name;
        VariableDefinitions = variables;
        ParameterDefinitions = parameters;
        AuxiliaryDefinitions = auxiliaries;
    }

    private Problem(Problem other)
        : this(other.Name, other.VariableDefinitions, other.ParameterDefinitions, other.AuxiliaryDefinitions)
    {
        StartTime = other.StartTime;
        Duration = other.Duration;
        Warnings = other.Warnings;
        Resets = other.Resets;
        Tangents = other.Tangents;
        Declarations = other.Declarations;
    }

    /// <summary>The name of the example, or of the file without its folder and extension.</summary>
    public string Name { get; }

    /// <summary>The names of the variables, in the order of their equations.</summary>
    public IReadOnlyList<string> Variables => field ??= Names(VariableDefinitions);

    /// <summary>The names of the parameters.</summary>
    public IReadOnlyList<string> Parameters => field ??= Names(ParameterDefinitions);

    /// <summary>The names of the auxiliary quantities, which are enclosed beside the variables.</summary>
    public IReadOnlyList<string> Auxiliaries => field ??= Names(AuxiliaryDefinitions);

    /// <summary>The time of the initial values: the file's <c>t0</c>, or 0.</summary>
    public Rational StartTime { get; internal init; }

    /// <summary>
    /// The file's <c>total</c>, if it has one. With a negative <c>dt</c> it is negative, and −20 by default.
    /// </summary>
    public Rational? Duration { get; internal init; }

    /// <summary><see cref="StartTime"/> + <see cref="Duration"/>, if there is one.</summary>
    public Rational? EndTime => Duration is { } duration ? StartTime + duration : null;

    /// <summary>What the reader left out or found odd, each with its place.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Definition[] VariableDefinitions { get; private init; }

    internal Definition[] ParameterDefinitions { get; private init; }

    internal Definition[] AuxiliaryDefinitions { get; private init; }

    internal Reset[] Resets { get; init; } = [];

    /// <summary>
    /// In a <see cref="Variation"/>, how many of the last variables are derivatives of the others; else 0.
    /// </summary>
    internal int Tangents { get; init; }

    /// <summary>Whether an equation, or the value of a parameter, holds a switch. It may yet fold away.</summary>
    internal bool HasSwitch =>
        Array.Exists(VariableDefinitions, variable => variable.Formula.HasSwitch)
        || Array.Exists(ParameterDefinitions, parameter => parameter.Value.Centre.HasSwitch);

    /// <summary>What the file declares, for formulas that are read later.</summary>
    internal Declarations? Declarations { get; init; }

    /// <summary>Reads an XPPAUT <c>.ode</c> file.</summary>
    /// <exception cref="ProblemException">
    /// The file cannot be read, has an error, or uses what cannot be certified.
    /// </exception>
    public static Problem FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return OdeReader.Read(new(SourceFile.Read(path), path), Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Reads the text of an XPPAUT <c>.ode</c> file.</summary>
    /// <exception cref="ProblemException">The text has an error, or uses what cannot be certified.</exception>
    public static Problem Parse(string text, string name = "problem")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        return OdeReader.Read(new(text, null), name);
    }

    /// <summary>
    /// This problem with another parameter or initial value, such as <c>28</c>, <c>8/3</c>, <c>pi/2</c> or
    /// <c>1+/-1e-6</c>.
    /// </summary>
    /// <exception cref="ProblemException">There is no such name, or the text is no constant.</exception>
    public Problem With(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return With(name, FormulaReader.Value(name, value));
    }

    /// <summary>This problem with another exact parameter or initial value.</summary>
    /// <exception cref="ProblemException">There is no such name.</exception>
    public Problem With(string name, Rational value) => With(name, new Quantity(value));

    /// <inheritdoc cref="With(string, Rational)"/>
    public Problem With(string name, int value) => With(name, new Quantity(value));

    /// <inheritdoc cref="With(string, Rational)"/>
    public Problem With(string name, long value) => With(name, new Quantity(value));

    /// <summary>
    /// This problem with another parameter or initial value, read as the decimal that was typed: 0.1 is one tenth.
    /// </summary>
    /// <exception cref="ProblemException">There is no such name.</exception>
    /// <exception cref="ArgumentException">No decimal of 15 digits gives this double.</exception>
    public Problem With(string name, double value) => With(name, new Quantity(value));

    /// <summary>This problem with a parameter or initial value that may be any number in a ball.</summary>
    /// <exception cref="ProblemException">There is no such name, or the ball is not finite.</exception>
    public Problem With(string name, Ball value)
    {
        const int MaxBinaryExponent = 3 * Limits.DecimalExponent;
        BigFloat centre = value.Midpoint,
            radius = value.IsFinite ? value.Radius.ToBigFloat() : BigFloat.Zero;
        return
            value.IsFinite
            && (centre.IsZero || Math.Abs(centre.Top) <= MaxBinaryExponent)
            && (radius.IsZero || Math.Abs(radius.Top) <= MaxBinaryExponent)
            ? With(name, new Quantity(centre.ToRational(), value.IsExact ? null : (Expression)radius.ToRational()))
            : throw new ProblemException(
                $"the value for '{name}' must be finite, with a binary exponent within ±{Limits.Text(MaxBinaryExponent)}"
            );
    }

    /// <summary>A parameter or initial value, as text such as <c>8/3</c> or <c>1+/-0.01</c>.</summary>
    /// <exception cref="ProblemException">There is no such name.</exception>
    public string ValueOf(string name)
    {
        Quantity value = Find(name).Value;
        return value.Radius is null ? value.Centre.ToString() : $"{value.Centre}+/-{value.Radius}";
    }

    /// <summary>The text of an <c>.ode</c> file that reads back as the same problem.</summary>
    public string ToOde() => OdeWriter.Write(this);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The programs for the equations and their derivatives, made on first use.</summary>
    /// <exception cref="ProblemException">
    /// A constant is undefined, such as 1/a with a = 0, or the derivatives are too large.
    /// </exception>
    internal CompiledSystem Compile() => compiled ??= new SystemCompiler(this).Compile();

    /// <summary>Reads a formula of t and of the problem's names, aux quantities and functions among them.</summary>
    /// <exception cref="ProblemException">The text is no such formula.</exception>
    internal Expression ReadFormula(string text) => FormulaReader.Formula(this, text);

    /// <summary>
    /// Reads a comparison of two such formulas. Unlike in a file, the comparison binds least tightly.
    /// </summary>
    /// <exception cref="ProblemException">The text is no such comparison.</exception>
    internal Condition ReadCondition(string text) => FormulaReader.Condition(this, text);

    /// <summary>This problem, with its initial values at another time.</summary>
    internal Problem StartingAt(Rational time) => new(this) { StartTime = time };

    /// <summary>Whether this component of the state is a derivative in a <see cref="Variation"/>.</summary>
    internal bool IsTangent(int component) => component >= Tangents && component < 2 * Tangents;

    /// <summary>
    /// Whether this is a <see cref="Variation"/>, in which the component's initial value depends on the input.
    /// </summary>
    internal bool MovesWithInput(int component) =>
        component < Tangents
        && VariableDefinitions[Tangents + component].Value.Centre is not { Form: Form.Number, Number.IsZero: true };

    /// <summary>Whether a reset assigns this variable or parameter.</summary>
    internal bool IsAssigned(Definition definition) =>
        Array.Exists(Resets, reset => Array.Exists(reset.Assignments, set => set.Name == definition.Name));

    /// <summary>The same problem with other times of its own.</summary>
    internal Problem Over(Rational from, Rational to) => new(this) { StartTime = from, Duration = to - from };

    private static string[] Names(Definition[] definitions) =>
        Array.ConvertAll(definitions, definition => definition.Name);

    private Problem With(string name, Quantity value)
    {
        Definition old = Find(name);
        if (old.IsStructural)
        {
            throw new ProblemException(
                $"'{old.Name}' {Definition.StructuralRoles}, so it can only be changed in the file"
            );
        }

        Definition[] Replaced(Definition[] definitions) =>
            Array.ConvertAll(definitions, definition =>
                ReferenceEquals(definition, old) ? old with { Value = value, ValuePlace = null } : definition
            );
        return new(this)
        {
            VariableDefinitions = Replaced(VariableDefinitions),
            ParameterDefinitions = Replaced(ParameterDefinitions),
        };
    }

    private Definition Find(string name)
    {
        const int MaxListed = 20;
        ArgumentNullException.ThrowIfNull(name);
        Definition[] all = [.. VariableDefinitions, .. ParameterDefinitions];
        return Array.Find(all, definition => definition.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new ProblemException(
                $"{Name} has no variable or parameter '{name}'; it has "
                    + string.Join(", ", Names(all), 0, Math.Min(all.Length, MaxListed))
                    + (all.Length > MaxListed ? ", ..." : "")
            );
    }
}
