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

        FormulaWriter text = new(roots, prefix);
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
            .. Array.ConvertAll(problem.VariableDefinitions, variable => "init " + Assignment(variable)),
            $"@ t0={problem.StartTime}" + (problem.Duration is { } total ? $", total={total}" : ""),
            "done\n",
        ];
        return string.Join('\n', lines);
    }
}
