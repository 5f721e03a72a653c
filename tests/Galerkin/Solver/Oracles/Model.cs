using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>An initial value problem that the oracles evaluate directly, and the solver reads as text.</summary>
internal sealed record Model(Formula[] Slopes, Rational[] Initial)
{
    public int Size => Slopes.Length;

    /// <summary>The radius of each initial value; none by default.</summary>
    public Rational[] Radii { get; init; } = new Rational[Slopes.Length];

    /// <summary>How many of the last components, whose slopes are zero, are written as parameters.</summary>
    public int Parameters { get; init; }

    public Problem ToProblem() => Problem.Parse(ToString());

    /// <summary>The problem that the variables solve when each is multiplied by its factor.</summary>
    public Model Scaled(Rational[] factors)
    {
        Formula[] plain = [.. factors.Select((factor, c) => Formula.Variable(c) * (1 / factor))];
        return this with
        {
            Slopes = [.. Slopes.Select((slope, c) => factors[c] * slope.Substitute(plain, Formula.Time))],
            Initial = [.. Initial.Zip(factors, (value, factor) => value * factor)],
            Radii = [.. Radii.Zip(factors, (radius, factor) => radius * factor)],
        };
    }

    public override string ToString() =>
        string.Concat(
            Slopes.Select(
                (slope, c) =>
                {
                    string value = Radii[c].IsZero ? $"{Initial[c]}" : $"{Initial[c]}+/-{Radii[c]}";
                    return c < Size - Parameters ? $"x{c}'={slope}\ninit x{c}={value}\n" : $"par x{c}={value}\n";
                }
            )
        );
}
