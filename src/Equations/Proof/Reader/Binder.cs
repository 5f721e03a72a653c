using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Reader;

/// <summary>Looks up the names in formulas, and writes out user functions, fixed quantities and sums.</summary>
/// <param name="declarations">What a file declares.</param>
/// <param name="problem">
/// For a formula that is given apart from the file, the problem whose names it may use too.
/// </param>
internal sealed class Binder(Declarations declarations, Problem? problem = null)
{
    private readonly Dictionary<Declaration, Expression> meanings = [];
    private readonly Dictionary<Declaration, Quantity> parameterValues = [];
    private readonly Dictionary<Declaration, ProblemException> failures = [];
    private readonly HashSet<Declaration> open = [];
    private readonly HashSet<Declaration> structural = [];
    private readonly Dictionary<Declaration, Expression> valuesBeforeReset = [];
    private readonly Dictionary<Declaration, Expression> callsAtZero = [];
    private Lowering? folding;
    private int depth;
    private int operations;

    /// <summary>Warnings of fixed quantities that are used above their definitions.</summary>
    public List<string> StaleUses { get; } = [];

    private RefusedParts Refused => field ??= new(ExactValueOf, name => structural.Add(declarations.Find(name)!));

    /// <summary>The value of a formula without names, which must be a fraction.</summary>
    public static Rational ExactValue(List<Term> formula, string otherwise)
    {
        Binder binder = new(new());
        return binder.Fold(binder.Bind(formula), formula[0].Place, otherwise);
    }

    public bool IsStructural(Declaration parameter) => structural.Contains(parameter);

    public Expression Bind(List<Term> formula) => Refused.Checked(Bind(formula, new([], [], null)));

    /// <summary>
    /// Binds a value that a reset assigns. XPPAUT does not update fixed quantities between assignments.
    /// </summary>
    public Expression BindAssigned(List<Term> formula) =>
        Refused.Checked(Bind(formula, new([], [], null, IsInReset: true)));

    public Quantity Bind(ValueSyntax value)
    {
        Quantity quantity = new(Bind(value.Centre), value.Radius is null ? null : Bind(value.Radius));
        return !quantity.Centre.IsConstant || quantity.Radius is { IsConstant: false }
                ? throw value.Place.Error("this value must be a constant, but it depends on t or on a variable")
            : value.Radius is [{ Kind: TermKind.Number }, { Kind: TermKind.Negate } sign]
                ? throw sign.Place.Error("an uncertainty must not be negative")
            : quantity;
    }

    public Quantity ValueOf(Declaration parameter)
    {
        Resolve(parameter, parameter.Place);
        return parameterValues[parameter];
    }

    /// <summary>
    /// Binds a name now, so that a long chain of definitions in order needs no deep recursion. An error waits until the
    /// name is used.
    /// </summary>
    private void Prepare(Declaration declaration)
    {
        const int MaxWaitingErrors = 1000;
        try
        {
            Resolve(declaration, declaration.Place);
        }
        catch (ProblemException error)
            when (failures.Count < MaxWaitingErrors && operations <= Limits.ExpandedOperations)
        {
            failures[declaration] = error;
            Recover();
        }
    }

    /// <summary>Prepares the parameters and the fixed quantities.</summary>
    public void PrepareAll()
    {
        declarations.RowOf(Role.Parameter).ForEach(Prepare);
        declarations[Role.Fixed].ForEach(Prepare);
    }

    /// <summary>Makes the binder usable again after an error.</summary>
    public void Recover()
    {
        open.Clear();
        depth = 0;
    }

    private Expression Bind(List<Term> formula, Scope scope)
    {
        if (++depth > Limits.Nesting)
        {
            throw formula[0].Place.Error($"definitions are nested more than {Limits.Nesting} deep");
        }

        Stack<Expression> values = new();
        foreach (Term term in formula)
        {
            if (++operations > Limits.ExpandedOperations)
            {
                throw term.Place.Error(
                    $"the formulas have more than {Limits.Text(Limits.ExpandedOperations)} operations when functions and sums are written out"
                );
            }

            bool callsOwnFunction = term.Kind == TermKind.Call && declarations.Find(term.Name)?.Role == Role.Function;
            values.Push((callsOwnFunction ? null : Refused.Apply(term, values)) ?? Step(term, values, scope));
        }

        depth--;
        return values.Pop();
    }

    private Expression Step(Term term, Stack<Expression> values, Scope scope)
    {
        switch (term.Kind)
        {
            case TermKind.Number:
                return term.Number!;
            case TermKind.Name:
                return Lookup(term, scope);
            case TermKind.Negate:
                return -values.Pop();
            case TermKind.Call:
                return Call(term, values, scope);
            case TermKind.Shift:
                return Shift(term, WholePart(values.Pop(), term), scope);
        }

        Expression right = values.Pop(),
            left = values.Pop();
        return term.Kind switch
        {
            TermKind.Add => left + right,
            TermKind.Subtract => left - right,
            TermKind.Multiply => left * right,
            TermKind.Divide => (left / right).At(term.Place),
            TermKind.Power => Expression.Pow(left, right).At(term.Place),
            _ => Sum(term, WholePart(left, term), WholePart(right, term), scope),
        };
    }

    private Expression Lookup(Term term, Scope scope)
    {
        int argument = scope.Names.FindIndex(name => name.Equals(term.Name, StringComparison.OrdinalIgnoreCase));
        return argument >= 0
            ? scope.Values[argument]
            : term.Name.ToLowerInvariant() switch
            {
                "t" => Expression.Time,
                "pi" => Expression.Pi,
                Term.SumIndex => scope.SumIndex ?? throw term.Place.Error("i' has a meaning only inside sum(..)of(..)"),
                _ => OfProblem(term.Name) ?? Use(Declared(term), term.Place, scope),
            };
    }

    // An aux quantity counts only where nothing else has its name, so that the file's formulas keep their meaning.
    private Expression? OfProblem(string name)
    {
        if (problem is null || declarations.Find(name) is not null)
        {
            return null;
        }

        bool IsNamed(Definition definition) => definition.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (Array.Find(problem.VariableDefinitions, IsNamed) is { } variable)
        {
            return Expression.Symbol(variable.Name, isParameter: false);
        }

        return Array.Find(problem.ParameterDefinitions, IsNamed) is { } parameter
            ? Expression.Symbol(parameter.Name, isParameter: true)
            : Array.Find(problem.AuxiliaryDefinitions, IsNamed)?.Formula;
    }

    private Expression Use(Declaration declaration, Place use, Scope scope)
    {
        Expression meaning = Resolve(declaration, use);
        if (declaration.Role == Role.Fixed && scope.Fixed?.Index < declaration.Index && !meaning.IsConstant)
        {
            use.Warn(
                StaleUses,
                $"XPPAUT reads a stale value of '{declaration.Name}', which is defined further down, but Certode takes its formula"
            );
        }

        if (!scope.IsInReset || declaration.Role != Role.Fixed)
        {
            return meaning;
        }

        valuesBeforeReset.TryAdd(declaration, Expression.Before(meaning));
        return valuesBeforeReset[declaration];
    }

    private Declaration Declared(Term term) =>
        declarations.Find(term.Name)
        ?? throw term.Place.Error(
            declarations[Role.Auxiliary]
                .Exists(auxiliary => auxiliary.Name.Equals(term.Name, StringComparison.OrdinalIgnoreCase))
                ? $"'{term.Name}' is an aux quantity, which formulas cannot use; define it without 'aux' as well"
            : Vocabulary.IsFunction(term.Name) ? $"'{term.Name}' is a function and needs its arguments in brackets"
            : char.IsAsciiDigit(term.Name[0]) ? $"'{term.Name}' is not defined; a product needs a '*'"
            : $"'{term.Name}' is not defined"
        );

    private Expression Resolve(Declaration declaration, Place use)
    {
        if (meanings.TryGetValue(declaration, out Expression? meaning))
        {
            return meaning;
        }

        if (declaration.Role == Role.Function)
        {
            throw use.Error($"'{declaration.Name}' is a function and needs its arguments in brackets");
        }

        // A loop is refused where it reaches a result, so that a delay on its way is named first.
        if (declaration.Role == Role.Fixed && open.Contains(declaration))
        {
            return Refused.Mark(Circular(declaration, use));
        }

        Open(declaration, use);
        if (declaration.Role == Role.Parameter)
        {
            parameterValues[declaration] = Bind(declaration.Value!);
        }

        meaning = declaration.Role is Role.Fixed or Role.Derived
            ? Bind(
                declaration.Formula,
                new([], [], null) { Fixed = declaration.Role == Role.Fixed ? declaration : null }
            )
            : Expression.Symbol(declaration.Name, declaration.Role == Role.Parameter);
        if (declaration.Role == Role.Derived && !meaning.IsConstant)
        {
            throw declaration.Place.Error(
                $"the derived parameter '{declaration.Name}' depends on t or on a variable; leave out the '!' if it should follow them"
            );
        }

        open.Remove(declaration);
        return meanings[declaration] = meaning;
    }

    private void Open(Declaration declaration, Place use)
    {
        if (failures.TryGetValue(declaration, out ProblemException? failure) || !open.Add(declaration))
        {
            throw failure ?? Circular(declaration, use);
        }
    }

    private static ProblemException Circular(Declaration declaration, Place use) =>
        use.Error($"'{declaration.Name}' is defined in terms of itself");

    private Expression Call(Term term, Stack<Expression> values, Scope scope)
    {
        bool isBuiltIn = Vocabulary.Arity(term.Name) > 0 && declarations.Find(term.Name)?.Role != Role.Function;
        Declaration? function = isBuiltIn ? null : Declared(term);
        int arity = function?.Arguments.Count ?? Vocabulary.Arity(term.Name);
        if (arity != term.Count)
        {
            throw term.Place.Error(
                arity == 0
                    ? $"'{term.Name}' is not a function; a product needs a '*'"
                    : $"'{term.Name}' takes {arity} argument{(arity == 1 ? "" : "s")}, but is given {term.Count}"
            );
        }

        var arguments = new Expression[arity];
        for (int index = arity - 1; index >= 0; index--)
        {
            arguments[index] = values.Pop();
        }

        if (function is null)
        {
            return Vocabulary.Apply(term.Name, arguments, term.Place);
        }

        // The shared parts of a written reset are such calls, and must stay shared.
        bool isShared =
            scope is { IsInReset: true, SumIndex: null } && arguments is [{ Form: Form.Number, Number.IsZero: true }];
        if (isShared && callsAtZero.TryGetValue(function, out Expression? known))
        {
            return known;
        }

        Open(function, term.Place);
        Expression result = Bind(function.Formula, scope with { Names = function.Arguments, Values = arguments });
        open.Remove(function);
        if (isShared)
        {
            callsAtZero[function] = result;
        }

        return result;
    }

    private Expression Sum(Term term, int first, int last, Scope scope)
    {
        Expression? sum = null;
        for (int index = first; index <= last; index++)
        {
            Expression next = Bind(term.Body!, scope with { SumIndex = index });
            if (Refused.IsRefused(next))
            {
                return next;
            }

            sum = sum is null ? next : sum + next;
        }

        return sum ?? 0;
    }

    private Expression Shift(Term term, int places, Scope scope)
    {
        Declaration start = Declared(term);
        List<Declaration> row = declarations.RowOf(start.Role);
        int index = start.Index + places;
        return index >= 0 && index < row.Count
            ? Use(row[index], term.Place, scope)
            : throw term.Place.Error(
                $"shift({term.Name},{places}) is outside the names that are declared like '{term.Name}'"
            );
    }

    private int WholePart(Expression value, Term term)
    {
        Rational exact = Fold(
            value,
            term.Place,
            "the limits of a sum and the distance of a shift must be exact constants"
        );
        BigInteger whole = exact.Numerator / exact.Denominator;
        return BigInteger.Abs(whole) <= Limits.ExpandedOperations
            ? (int)whole
            : throw term.Place.Error($"an index is beyond ±{Limits.Text(Limits.ExpandedOperations)}");
    }

    private Rational Fold(Expression value, Place place, string otherwise)
    {
        if (value.Form == Form.Number)
        {
            return value.Number;
        }

        folding ??= new(new(), Freeze);
        return value.IsConstant && folding.Lower(value) is { IsNumber: true } node
            ? node.Number
            : throw place.Error(otherwise);
    }

    private bool MayHaveChanged(string parameter) =>
        problem is not null
        && !Array.Exists(problem.ParameterDefinitions, known => known.Name == parameter && known.IsStructural);

    private Expression? ExactValueOf(string parameter) =>
        !MayHaveChanged(parameter) && ValueOf(declarations.Find(parameter)!) is { Radius: null } value
            ? value.Centre
            : null;

    private Expression Freeze(string name)
    {
        if (MayHaveChanged(name))
        {
            throw new ProblemException($"'{name}' can change, so it cannot set the range of a sum or a shift here");
        }

        Declaration parameter = declarations.Find(name)!;
        structural.Add(parameter);
        return ValueOf(parameter) is { Radius: null } value
            ? value.Centre
            : throw parameter.Place.Error($"'{name}' sets the range of a sum or a shift, so it cannot be uncertain");
    }

    private sealed record Scope(List<string> Names, Expression[] Values, Expression? SumIndex, bool IsInReset = false)
    {
        /// <summary>The fixed quantity whose formula this is.</summary>
        public Declaration? Fixed { get; init; }
    }
}
