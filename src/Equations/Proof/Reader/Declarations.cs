using Certode.Arbitrary;

namespace Certode.Equations.Proof.Reader;

/// <summary>A parameter's or initial value as written.</summary>
internal sealed record ValueSyntax(Place Place, List<Term> Centre, List<Term>? Radius)
{
    /// <summary>The number that XPPAUT takes from a formula here; null if it reads the same value.</summary>
    public string? XppautValue { get; init; }
}

/// <summary>A <c>global</c> statement as written.</summary>
internal sealed record ResetSyntax(Place Place, int Sign, List<Term> Guard, List<AssignmentSyntax> Assignments);

/// <summary>One <c>name=formula</c> of a <c>global</c> statement.</summary>
internal sealed record AssignmentSyntax(Place Place, string Name, List<Term> Formula);

internal enum Role
{
    Variable,
    Parameter,

    /// <summary>A name for a formula of parameters.</summary>
    Derived,

    /// <summary>A name for any formula.</summary>
    Fixed,
    Function,
    Auxiliary,
}

/// <summary>One name that a file declares.</summary>
internal sealed class Declaration(Role role, string name, Place place)
{
    public Role Role => role;

    public string Name => name;

    public Place Place => place;

    public List<Term> Formula { get; init; } = [];

    public List<string> Arguments { get; init; } = [];

    public ValueSyntax? Value { get; set; }

    /// <summary>The position in <see cref="Declarations.RowOf"/>.</summary>
    public int Index { get; set; }
}

/// <summary>All that a file declares, in order.</summary>
internal sealed class Declarations
{
    private readonly Dictionary<string, Declaration> byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Declaration>[] byRole =
    [
        [],
        [],
        [],
        [],
        [],
        [],
    ];
    private readonly List<Declaration> constants = [];

    /// <summary>Initial values, which may come before the equation of their variable.</summary>
    public List<Declaration> InitialValues { get; } = [];

    /// <summary>Those written as in <c>x[1..9](0)=1</c>, which XPPAUT sets after all others.</summary>
    public List<Declaration> ArrayInitialValues { get; } = [];

    public List<ResetSyntax> Resets { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Warnings of places, other than values, that XPPAUT reads otherwise.</summary>
    public List<string> Differences { get; } = [];

    /// <summary>Whether <c>dt</c> is negative.</summary>
    public bool IsBackward { get; set; }

    public Rational StartTime { get; set; }

    public Rational? Duration { get; set; }

    public List<Declaration> this[Role role] => byRole[(int)role];

    /// <summary>What a formula means by a name. Formulas cannot see auxiliary quantities.</summary>
    public Declaration? Find(string name) =>
        byName.TryGetValue(name, out Declaration? declaration) ? declaration : null;

    /// <summary>The names that <c>shift</c> counts along. XPPAUT keeps derived parameters among the others.</summary>
    public List<Declaration> RowOf(Role role) => role is Role.Parameter or Role.Derived ? constants : this[role];

    public void Add(Declaration declaration)
    {
        (string name, Role role) = (declaration.Name, declaration.Role);
        if (
            role != Role.Auxiliary
            && (
                Vocabulary.IsReserved(name)
                || (role == Role.Function && Vocabulary.IsFunction(name) && !Vocabulary.MayBeRedefined(name))
            )
        )
        {
            throw declaration.Place.Error($"'{name}' is a built-in name and cannot be defined");
        }

        if (role != Role.Auxiliary && !byName.TryAdd(name, declaration))
        {
            Declaration earlier = byName[name];
            throw declaration.Place.Error(
                $"'{name}' is already defined on line {earlier.Place.Line}"
                    + (earlier.Name == name ? "" : $" as '{earlier.Name}'; letter case does not count")
            );
        }

        if (role == Role.Variable && this[role].Count == Limits.Dimension)
        {
            throw declaration.Place.Error($"there are more than {Limits.Text(Limits.Dimension)} variables");
        }

        declaration.Index = RowOf(role).Count;
        this[role].Add(declaration);
        if (RowOf(role) == constants)
        {
            constants.Add(declaration);
        }
    }
}
