using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Reader;

/// <summary>Makes a problem of what a file declares.</summary>
internal static class ProblemAssembler
{
    public static Problem Assemble(Declarations declarations, Source source, string name)
    {
        Binder binder = new(declarations);
        binder.PrepareAll();
        List<Expression> slopes = declarations[Role.Variable].ConvertAll(variable => binder.Bind(variable.Formula));
        if (slopes.Count == 0)
        {
            throw source.Error(0, "there is no differential equation, such as x'=-x");
        }

        foreach (
            Declaration initial in (Declaration[])[.. declarations.InitialValues, .. declarations.ArrayInitialValues]
        )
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
                XppautValue = variable.Value?.XppautValue,
            });
        List<Definition> auxiliaries = Auxiliaries(declarations, binder);
        List<Reset> resets = Resets(declarations, binder);
        List<Definition> parameters = declarations[Role.Parameter]
            .ConvertAll(parameter => new Definition(parameter.Name)
            {
                Value = binder.ValueOf(parameter),
                ValuePlace = parameter.Value!.Place,
                XppautValue = parameter.Value.XppautValue,
                IsStructural = binder.IsStructural(parameter),
            });
        declarations.Differences.AddRange(binder.StaleUses);
        return new(name, [.. variables], [.. parameters], [.. auxiliaries])
        {
            StartTime = declarations.StartTime,
            Duration = Duration(declarations),
            Warnings = declarations.Warnings.AsReadOnly(),
            Resets = [.. resets],
            Declarations = declarations,
        };
    }

    private static Rational? Duration(Declarations declarations) =>
        declarations.IsBackward ? -Rational.Abs(declarations.Duration ?? Problem.DefaultTotal) : declarations.Duration;

    private static List<Reset> Resets(Declarations declarations, Binder binder)
    {
        List<Reset> resets = [];
        foreach (ResetSyntax reset in declarations.Resets)
        {
            reset.Assignments.RemoveAll(assignment => IsDirective(assignment, declarations));
            if (reset.Assignments.Count > 0)
            {
                List<Assignment> assignments = reset.Assignments.ConvertAll(assignment => new Assignment(
                    Target(assignment, declarations).Name,
                    binder.BindAssigned(assignment.Formula)
                ));
                WarnOfSignZero(reset, declarations);
                resets.Add(new(reset.Sign, binder.Bind(reset.Guard), [.. assignments], reset.Place));
            }
        }

        // Only now are all sums written out.
        foreach (ResetSyntax reset in declarations.Resets)
        {
            if (reset.Assignments.Find(set => binder.IsStructural(Target(set, declarations))) is { } frozen)
            {
                throw frozen.Place.Error($"'{frozen.Name}' {Definition.StructuralRoles}, so no reset can change it");
            }
        }

        return resets;
    }

    // Files use the sign 0 as in "global 0 t {...}", to compute initial values, and there both programs agree.
    private static void WarnOfSignZero(ResetSyntax reset, Declarations declarations)
    {
        if (reset.Sign == 0 && (reset.Guard is not [{ Name: "t" or "T" }] || !declarations.StartTime.IsZero))
        {
            reset.Place.Warn(
                declarations.Differences,
                "XPPAUT reads the sign 0 as a zero at one of its own steps, but Certode acts at every zero"
            );
        }
    }

    private static Declaration Target(AssignmentSyntax assignment, Declarations declarations) =>
        declarations.Find(assignment.Name) is { Role: Role.Variable or Role.Parameter } target
            ? target
            : throw assignment.Place.Error(
                $"a reset assigns variables and parameters, and '{assignment.Name}' is neither"
            );

    // XPPAUT's instructions to its own solver have the form of assignments.
    private static bool IsDirective(AssignmentSyntax assignment, Declarations declarations)
    {
        string name = declarations.Find(assignment.Name) is null ? assignment.Name.ToLowerInvariant() : "";
        if (name == "arret")
        {
            assignment.Place.Warn(declarations.Warnings, "'arret' is passed over: the run goes on where XPPAUT halts");
        }

        return name is "out_put" or "no_interp" or "arret";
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
