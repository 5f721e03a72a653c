using Certode.Equations.Proof.Reader;

namespace Certode.Equations.Proof.Problems;

/// <summary>A new value for a variable or a parameter, which is named as in its definition.</summary>
internal sealed record Assignment(string Name, Expression Value);

/// <summary>
/// A <c>global</c> statement. Its assignments act in order: each sees the variables that earlier ones have set, except
/// within a <see cref="Form.Before"/>. Parameters change only after the last.
/// </summary>
/// <param name="Sign">1 if it acts where the guard rises through zero, −1 where it falls, or 0.</param>
/// <param name="Guard">The formula whose zeros set it off.</param>
/// <param name="Assignments">At least one.</param>
/// <param name="Place">Its statement, if it came from a file.</param>
internal sealed record Reset(int Sign, Expression Guard, Assignment[] Assignments, Place? Place)
{
    /// <summary>
    /// What resets do that act together, in this order: one assignment for each name, as a formula of the values
    /// before any of them, and without <see cref="Form.Before"/>.
    /// </summary>
    public static List<Assignment> Outcome(IEnumerable<Reset> resets)
    {
        List<Assignment> outcome = [];
        foreach (Reset reset in resets)
        {
            foreach (Assignment assignment in reset.Assignments)
            {
                Expression value = Substitute(assignment.Value, outcome);
                outcome.RemoveAll(earlier => earlier.Name == assignment.Name);
                outcome.Add(new(assignment.Name, value));
            }
        }

        return outcome;
    }

    private static Expression Substitute(Expression formula, List<Assignment> earlier)
    {
        Dictionary<Expression, Expression> replaced = [];
        foreach (Expression part in Expression.Parts([formula], closed: Form.Before))
        {
            replaced[part] = part switch
            {
                { Form: Form.Before } => part.Left!,
                { Form: Form.Symbol, IsConstant: false } => earlier.Find(set => set.Name == part.Name)?.Value ?? part,
                { Left: null } => part,
                _ => part.WithOperands(replaced[part.Left], replaced[part.Right!]),
            };
        }

        return replaced[formula];
    }
}
