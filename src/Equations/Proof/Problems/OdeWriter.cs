using System.Globalization;

namespace Certode.Equations.Proof.Problems;

/// <summary>Writes a problem as an .ode file, with its arrays, functions and sums written out.</summary>
internal static class OdeWriter
{
    public static string Write(Problem problem)
    {
        List<Expression> roots = [];
        string prefix = "_";
        foreach (
            Definition definition in (Definition[])
                [.. problem.ParameterDefinitions, .. problem.VariableDefinitions, .. problem.AuxiliaryDefinitions]
        )
        {
            roots.AddRange(
                definition.Formula,
                definition.Value.Centre,
                definition.Value.Radius ?? definition.Value.Centre
            );
            while (definition.Name.StartsWith(prefix, StringComparison.Ordinal))
            {
                prefix += "_";
            }
        }

        List<Expression> assigned = [];
        foreach (Reset reset in problem.Resets)
        {
            roots.Add(reset.Guard);
            assigned.AddRange(Array.ConvertAll(reset.Assignments, assignment => assignment.Value));
        }

        roots.AddRange(Expression.Parts(assigned, closed: Form.Before).FindAll(part => part.Form == Form.Before));
        FormulaWriter text = new(roots, prefix);
        FormulaWriter values = new(assigned, prefix + "r", beforeReset: text);
        string Global(Reset reset)
        {
            string[] assignments = Array.ConvertAll(reset.Assignments, set => $"{set.Name}={values[set.Value]}");
            string sign = reset.Sign.ToString(CultureInfo.InvariantCulture);
            return $"global {sign} {{{text[reset.Guard]}}} {{{string.Join(';', assignments)}}}";
        }

        string Assignment(Definition definition) =>
            $"{definition.Name}={text[definition.Value.Centre]}"
            + (definition.Value.Radius is { } radius ? "+/-" + text[radius] : "");
        string[] lines =
        [
            .. Array.ConvertAll(problem.ParameterDefinitions, parameter => "par " + Assignment(parameter)),
            .. text.Definitions,
            .. Array.ConvertAll(problem.VariableDefinitions, variable => $"{variable.Name}'={text[variable.Formula]}"),
            .. Array.ConvertAll(problem.AuxiliaryDefinitions, auxiliary =>
                $"aux {auxiliary.Name}={text[auxiliary.Formula]}"
            ),
            .. values.Definitions,
            .. Array.ConvertAll(problem.Resets, Global),
            .. Array.ConvertAll(problem.VariableDefinitions, variable => "init " + Assignment(variable)),
            $"@ t0={problem.StartTime}" + (problem.Duration is { } total ? $", total={total}" : ""),
            "done\n",
        ];
        return string.Join('\n', lines);
    }
}
