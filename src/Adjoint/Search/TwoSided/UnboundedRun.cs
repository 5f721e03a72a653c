using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.TwoSided;

/// <summary>
/// Steps on from where a march's tube has failed, with no tube (docs/internals/dense-and-signed.md, W5).
/// </summary>
internal sealed class UnboundedRun(March march, LocalErrors errors)
{
    private readonly int bits = march.Plan.BitsAt(march.Position);
    private MarchState state = march.State;
    private Magnitude[] estimates = new Magnitude[march.State.State.Length];

    /// <summary>The computed states at the reported times, and at the end.</summary>
    public List<Point> Points { get; } =
    [.. march.Marks.Select(mark => new Point(mark.Time, mark.Midpoints(), mark.Balls[0].Precision))];

    private Request Request => march.Request;

    /// <summary>Goes as far as it can, and says why if that is not the end.</summary>
    public Stop? Finish(StepController controller, ProgressMeter progress, CancellationToken token)
    {
        while (Points.Count < Request.Stops.Length)
        {
            Rational target = Request.Stops[Points.Count];
            if (
                !controller.TryAdvance(
                    state,
                    target,
                    Goal(),
                    out ProvedStep? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                token.ThrowIfCancellationRequested();
                Keep();
                return Request.Options.Step is null ? Stop.Outgrown(Request, null) : Stop.FixedStep(reason);
            }

            state = next;
            Record(step);
            progress.Report(state.Time, Request.Position(state.Time));
            if (state.Time == target)
            {
                Keep();
            }
        }

        return null;
    }

    private StepGoal Goal() =>
        new(bits, march.Floors.For(bits, estimates), Request.MinLength(Request.Position(state.Time)))
        {
            Degree = Request.Options.Degree,
            Length = Request.Options.Step,
        };

    private void Record(ProvedStep step)
    {
        errors.Add(step);
        march.Floors.Add(step);
        march.Tally.Add(step.Recipe, Rational.Abs(step.End - step.Start).ToDouble());
        estimates = [.. Enumerable.Range(0, estimates.Length).Select(errors.Parts.Linear)];
    }

    private void Keep()
    {
        if (Points.Count == 0 || Points[^1].Time != state.Time)
        {
            Points.Add(new(state.Time, state.State, bits));
        }
    }

    /// <summary>A computed state, and the bits that it keeps.</summary>
    public sealed record Point(Rational Time, BigFloat[] State, int Bits);
}
