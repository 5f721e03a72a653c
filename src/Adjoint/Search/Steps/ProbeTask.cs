using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>All that a <see cref="ReachProbe"/>'s answer depends on.</summary>
/// <param name="Time">Where the step starts.</param>
/// <param name="Direction">The sign of its length.</param>
/// <param name="State">About the state there.</param>
/// <param name="Scale">The scale of the step before; may be empty.</param>
/// <param name="Method">The method that it will take.</param>
/// <param name="Guess">log2 of the length to try first.</param>
/// <param name="Aim">log2 of the error to aim at.</param>
/// <param name="Tolerance">The bits by which that may be missed.</param>
internal sealed record ProbeTask(
    Rational Time,
    int Direction,
    BigFloat[] State,
    long[] Scale,
    Method Method,
    double Guess,
    double Aim,
    double Tolerance
)
{
    public StepSpan SpanOf(Rational length) => StepLength.Span(Time, Direction, length);

    public bool Matches(ProbeTask other) =>
        this == other with { State = State, Scale = Scale }
        && State.AsSpan().SequenceEqual(other.State)
        && Scale.AsSpan().SequenceEqual(other.Scale);
}
