using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// Where one error came from, by the dual problem. The shares are floating-point estimates, not bounds.
/// </summary>
public sealed class ErrorCauses
{
    internal ErrorCauses(Rational time, string variable, Ball error, IReadOnlyList<Stretch> stretches) =>
        (Time, Variable, Error, Stretches) = (time, variable, error, stretches);

    /// <summary>The row whose error is explained.</summary>
    public Rational Time { get; }

    /// <summary>The variable whose error is explained.</summary>
    public string Variable { get; }

    /// <summary>That error, which is proved.</summary>
    public Ball Error { get; }

    /// <summary>Consecutive stretches from the start to <see cref="Time"/>.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }
}
