using System.Globalization;
using Certode.Equations.Proof;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;

namespace Certode.Equations;

public sealed partial class Problem
{
    /// <summary>
    /// A problem whose right-hand side is written in C#, as in <c>Create((t, u) => [u[1], -Expression.Sin(u[0])], [1,
    /// 0])</c>.
    /// </summary>
    /// <param name="slopes">Gives u' from the time and the state. It is called once.</param>
    /// <param name="initialValues">The state at time 0.</param>
    /// <param name="variables">A name for each component; by default u0, u1 and so on.</param>
    /// <param name="name">What reports call the problem.</param>
    /// <exception cref="ProblemException">
    /// The counts disagree, a name is unfit or used twice, or an initial value is not constant.
    /// </exception>
    public static Problem Create(
        Func<Expression, IReadOnlyList<Expression>, IReadOnlyList<Expression>> slopes,
        IReadOnlyList<Expression> initialValues,
        IReadOnlyList<string>? variables = null,
        string name = "problem"
    )
    {
        ArgumentNullException.ThrowIfNull(slopes);
        ArgumentNullException.ThrowIfNull(initialValues);
        ArgumentNullException.ThrowIfNull(name);
        int count = initialValues.Count;
        Require(
            count is > 0 and <= Limits.Dimension,
            $"a problem has 1 to {Limits.Text(Limits.Dimension)} variables, but there are {count} initial values"
        );
        Require(
            variables is null || variables.Count == count,
            $"there are {count} initial values but {variables?.Count} names"
        );

        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        var state = new Expression[count];
        for (int index = 0; index < count; index++)
        {
            state[index] = Expression.Symbol(
                Claim(taken, variables is null ? "u" + index.ToString(CultureInfo.InvariantCulture) : variables[index]),
                false
            );
        }

        IReadOnlyList<Expression> formulas = slopes(Expression.Time, [.. state]);
        Require(
            formulas?.Count == count,
            $"there are {count} initial values but the right-hand side has {formulas?.Count ?? 0} components"
        );
        var definitions = new Definition[count];
        for (int index = 0; index < count; index++)
        {
            Require(formulas![index] is not null, $"the right-hand side for '{state[index].Name}' is null");
            Require(
                initialValues[index] is { IsConstant: true },
                $"the initial value of '{state[index].Name}' must be a constant"
            );
            definitions[index] = new(state[index].Name)
            {
                Formula = formulas[index],
                Value = new(initialValues[index]),
            };
        }

        return new(name, definitions, ParametersIn([.. formulas!, .. initialValues], [.. state], taken, []), []);
    }

    /// <summary>
    /// This problem with one more reset, like <c>global</c> in a file. A ball bounces with
    /// <c>WithReset(-1, (t, u) => u[0], (t, u) => [("v", -0.9 * u[1])])</c>.
    /// </summary>
    /// <param name="sign">1 to act where the guard rises through zero, -1 where it falls, or 0 as in a file.</param>
    /// <param name="guard">Gives the guard from the time and the state. It is called once.</param>
    /// <param name="assignments">
    /// Gives new values of variables or parameters, all from the state before the reset.
    /// </param>
    /// <exception cref="ProblemException">
    /// The sign is another number, or a name is unknown or assigned twice.
    /// </exception>
    public Problem WithReset(
        int sign,
        Func<Expression, IReadOnlyList<Expression>, Expression> guard,
        Func<Expression, IReadOnlyList<Expression>, IReadOnlyList<(string Name, Expression Value)>> assignments
    )
    {
        ArgumentNullException.ThrowIfNull(guard);
        ArgumentNullException.ThrowIfNull(assignments);
        Require(sign is >= -1 and <= 1, $"the sign of a reset is 1, -1 or 0, but it is {sign}");
        Expression[] state = Array.ConvertAll(VariableDefinitions, variable => Expression.Symbol(variable.Name, false));
        Expression condition = guard(Expression.Time, [.. state]);
        Require(condition is not null, "the guard of the reset is null");
        (string Name, Expression Value)[] given = [.. assignments(Expression.Time, [.. state]) ?? []];
        Require(given.Length > 0, "a reset needs at least one assignment");
        Require(Array.TrueForAll(given, set => set.Value is not null), "a value of the reset is null");

        Definition[] added = ParametersIn(
            [condition!, .. Array.ConvertAll(given, set => set.Value)],
            [.. state],
            new(Variables, StringComparer.OrdinalIgnoreCase),
            new(Parameters, StringComparer.OrdinalIgnoreCase)
        );
        Problem widened = new(this) { ParameterDefinitions = [.. ParameterDefinitions, .. added] };
        List<Assignment> checkedAssignments = [];
        foreach ((string name, Expression value) in given)
        {
            Definition target = widened.Find(name);
            Require(!target.IsStructural, $"'{name}' {Definition.StructuralRoles}, so no reset can change it");
            Require(!checkedAssignments.Exists(set => set.Name == target.Name), $"the reset assigns '{name}' twice");
            checkedAssignments.Add(new(target.Name, Expression.Before(value)));
        }

        return new(widened) { Resets = [.. Resets, new(sign, condition!, [.. checkedAssignments], null)] };
    }

    private static Definition[] ParametersIn(
        List<Expression> formulas,
        HashSet<Expression> state,
        HashSet<string> taken,
        HashSet<string> known
    )
    {
        List<Definition> parameters = [];
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (Expression part in Expression.Parts(formulas))
        {
            if (part.Default is not { } value)
            {
                Require(part.Form != Form.Symbol || state.Contains(part), $"'{part.Name}' belongs to another problem");
            }
            else if (known.Contains(part.Name))
            {
                continue;
            }
            else if (values.TryAdd(part.Name, value.ToString()))
            {
                parameters.Add(new(Claim(taken, part.Name)) { Value = new(value) });
            }
            else
            {
                Require(values[part.Name] == value.ToString(), $"the parameter '{part.Name}' is given two values");
            }
        }

        return [.. parameters];
    }

    private static string Claim(HashSet<string> taken, string name)
    {
        Require(
            name is not null && Scanner.IsName(name),
            $"'{name}' is not a name: use letters, digits and _, and start with a letter"
        );
        Require(!Vocabulary.IsReserved(name!), $"'{name}' is a built-in name");
        Require(taken.Add(name!), $"the name '{name}' is used twice; letter case does not count");
        return name!;
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new ProblemException(cause);
        }
    }
}
