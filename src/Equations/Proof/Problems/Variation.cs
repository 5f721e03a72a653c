using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Problems;

/// <summary>A problem joined with the derivative of its solution by one input (docs/internals/orbits.md, V2).</summary>
internal static class Variation
{
    /// <summary>The initial values and parameters that can vary, in this order.</summary>
    public static string[] InputsOf(Problem problem) =>
        [
            .. problem
                .VariableDefinitions.Concat(problem.ParameterDefinitions)
                .Where(input => !input.IsStructural)
                .Select(input => input.Name),
        ];

    /// <summary>
    /// The problem whose variables are those of this one, then the parameters that move with the input or are assigned,
    /// and then the derivative of each of these by the input.
    /// </summary>
    /// <exception cref="ProblemException">An initial value may not be analytic in the input.</exception>
    public static Problem Of(Problem problem, string input)
    {
        var starts = new StartDerivatives(problem, input);
        bool Moves(Definition parameter) =>
            parameter.Name == input
            || problem.IsAssigned(parameter)
            || (parameter.Value.Radius is not null && starts.Of(parameter) is not null);

        Definition[] moving = [.. problem.VariableDefinitions, .. problem.ParameterDefinitions.Where(Moves)];
        IEnumerable<Definition> tangents = moving.Select(definition => new Definition("∂" + definition.Name)
        {
            Value = new(starts.Of(definition) ?? 0),
        });
        return new(problem.Name, [.. moving, .. tangents], [.. problem.ParameterDefinitions.Except(moving)], [])
        {
            StartTime = problem.StartTime,
            Duration = problem.Duration,
            Resets = problem.Resets,
            Tangents = moving.Length,
        };
    }

    // The chain rule through derived values. An uncertain value keeps its distance from its centre.
    private sealed class StartDerivatives
    {
        private readonly string input;
        private readonly Dictionary<string, Definition> parameters;
        private readonly string[] free;
        private readonly Dictionary<string, Expression?> known = [];
        private readonly Dictionary<string, bool> following = [];
        private Ball[]? ranges;

        public StartDerivatives(Problem problem, string input)
        {
            this.input = input;
            parameters = problem.ParameterDefinitions.ToDictionary(
                parameter => parameter.Name,
                StringComparer.OrdinalIgnoreCase
            );
            free = [.. problem.ParameterDefinitions.Where(IsFree).Select(parameter => parameter.Name)];
        }

        // Null stands for zero.
        public Expression? Of(Definition definition)
        {
            if (!known.TryGetValue(definition.Name, out Expression? derivative))
            {
                derivative = definition.Name == input ? 1 : OfFormula(definition);
                known[definition.Name] = derivative;
            }

            return derivative;
        }

        private bool IsFree(Definition parameter) => parameter.Name == input || parameter.Value.Radius is not null;

        // No name in a problem starts with ~.
        private static string DeviationOf(string name) => "~" + name;

        private bool Follows(Definition definition)
        {
            if (!following.TryGetValue(definition.Name, out bool follows))
            {
                follows =
                    definition.Name == input
                    || Expression
                        .Parts([definition.Value.Centre], closed: Form.Symbol)
                        .Exists(part => part.Form == Form.Symbol && Follows(parameters[part.Name]));
                following[definition.Name] = follows;
            }

            return follows;
        }

        private Expression WithDeviation(string name) =>
            parameters[name] is { Value.Radius: { } radius } uncertain
                ? uncertain.Value.Centre + (radius * Expression.Symbol(DeviationOf(uncertain.Name), true))
                : parameters[name].Value.Centre;

        private Ball RangeOf(string name)
        {
            var value = new SmoothFunction([WithDeviation(name)], [.. free.Select(DeviationOf)], WithDeviation);
            Ball[] deviations = CompiledSystem.Deviations(free.Length, Magnitude.One);
            return value.Values(deviations, CompiledSystem.CheckBits)?[0] ?? Ball.Indeterminate;
        }

        private Expression? OfFormula(Definition definition)
        {
            if (!parameters.ContainsKey(input) || !Follows(definition))
            {
                return null;
            }

            var centre = new SmoothFunction([definition.Value.Centre], free, name => parameters[name].Value.Centre);
            List<(int Row, int Input, Expression Formula)> partials = centre.Derivatives();
            if (centre.Jacobian(ranges ??= [.. free.Select(RangeOf)], CompiledSystem.CheckBits) is null)
            {
                throw new ProblemException($"the value of '{definition.Name}' is not proved to be smooth in '{input}'")
                {
                    IsRefusal = true,
                };
            }

            Expression? sum = null;
            foreach ((_, int index, Expression partial) in partials)
            {
                if (Of(parameters[free[index]]) is { } inner)
                {
                    sum = (sum ?? 0) + (partial * inner);
                }
            }

            return sum;
        }
    }
}
