using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Reader;

/// <summary>Makes a problem of what a file declares.</summary>
internal static class ProblemAssembler
{
    public static Problem Assemble(Declarations declarations, Source source, string name)
    {
        Binder binder = new(declarations);
        declarations.RowOf(Role.Parameter).ForEach(binder.Prepare);
        declarations[Role.Fixed].ForEach(binder.Prepare);
        List<Expression> slopes = declarations[Role.Variable].ConvertAll(variable => binder.Bind(variable.Formula));
        if (slopes.Count == 0)
        {
            throw source.Error(0, "there is no differential equation, such as x'=-x");
        }

        foreach (Declaration initial in declarations.InitialValues)
        {
            Declaration variable = declarations.Find(initial.Name) is { Role: Role.Variable } found
                ? found
                : throw initial.Place.Error($"'{initial.Name}' has an initial value but no differential equation");
            variable.Value = initial.Value;
        }

        List<Definition> variables = declarations[Role.Variable]
            .ConvertAll(variable => new Definition(variable.Name)
            {
                Formula = slopes[variable.Index],
                FormulaPlace = variable.Place,
                Value = variable.Value is null ? new(0) : binder.Bind(variable.Value),
                ValuePlace = variable.Value?.Place,
            });
        List<Definition> auxiliaries = Auxiliaries(declarations, binder);
        List<Definition> parameters = declarations[Role.Parameter]
            .ConvertAll(parameter => new Definition(parameter.Name)
            {
                Value = binder.ValueOf(parameter),
                ValuePlace = parameter.Value!.Place,
                IsStructural = binder.IsStructural(parameter),
            });
        return new(name, [.. variables], [.. parameters], [.. auxiliaries])
        {
            StartTime = declarations.StartTime,
            Duration = declarations.Duration,
            Warnings = declarations.Warnings.AsReadOnly(),
        };
    }

    // The solution does not depend on an auxiliary quantity, so one that cannot be enclosed costs only itself.
    private static List<Definition> Auxiliaries(Declarations declarations, Binder binder)
    {
        List<Definition> auxiliaries = [];
        HashSet<string> columns = new(
            declarations[Role.Variable].ConvertAll(variable => variable.Name),
            StringComparer.OrdinalIgnoreCase
        )
        {
            "t",
        };
        foreach (Declaration auxiliary in declarations[Role.Auxiliary])
        {
            string? cause = "the results already have a column of that name";
            try
            {
                Expression formula = binder.Bind(auxiliary.Formula);
                if (columns.Add(auxiliary.Name))
                {
                    auxiliaries.Add(new(auxiliary.Name) { Formula = formula });
                    continue;
                }
            }
            catch (ProblemException refusal) when (refusal.IsRefusal)
            {
                binder.Recover();
                cause = refusal.Cause;
            }

            declarations.Warnings.Add(auxiliary.Place.Error($"aux '{auxiliary.Name}' is left out, as {cause}").Message);
        }

        return auxiliaries;
    }
}
