using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>One step to be taken.</summary>
/// <param name="From">Where it starts.</param>
/// <param name="Stop">The time that it must not pass.</param>
/// <param name="Goal">What is asked of it.</param>
/// <param name="IsFirst">Whether no step before it has left any hints.</param>
internal sealed record StepTask(MarchState From, Rational Stop, StepGoal Goal, bool IsFirst)
{
    public int Direction { get; } = Stop > From.Time ? 1 : -1;

    public Rational Remaining { get; } = Rational.Abs(Stop - From.Time);

    public StepSpan SpanOf(Rational length) => StepLength.Span(From.Time, Direction, length);
}
