using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// The forward pass: proves step by step that the exact solution exists near the computed one
/// (docs/internals/certificate.md, T1 to T5).
/// </summary>
[KernelOnly]
internal sealed class Tube
{
    private const int MaxGuesses = 12;
    private const int MaxKeptModes = 64;

    private readonly Dictionary<CompiledSystem, Curvature> curvatures = [];
    private Curvature curvature;
    private Slack? slack;
    private readonly IFrameGuide guide;

    /// <summary>The tube of a run that starts from the midpoints of these finite balls.</summary>
    public Tube(CompiledSystem system, ReadOnlySpan<Ball> initial, IFrameGuide guide, LinearImage? links = null)
    {
        this.guide = guide;
        curvature = new(system);
        var radii = new Magnitude[initial.Length];
        bool[] isUncertain = new bool[initial.Length];
        for (int index = 0; index < radii.Length; index++)
        {
            isUncertain[index] = system.IsUncertain(index);
            radii[index] = initial[index].Radius;
        }

        Errors = links is null ? ErrorSet.Initial(radii, isUncertain) : ErrorSet.Linked(initial, links);
        Radius = radii;
        Nonlinear = new Magnitude[radii.Length];
    }

    public ErrorSet Errors { get; private set; }

    /// <summary>A bound on |e| at the present mesh point.</summary>
    public Magnitude[] Bound => Errors.Bound;

    /// <summary>At least |h| of the last step.</summary>
    public Magnitude Length { get; private set; }

    /// <summary>A bound r on |e| over the whole of the last step.</summary>
    public Magnitude[] Radius { get; private set; }

    /// <summary>A bound on |ν| of the last step.</summary>
    public Magnitude[] Nonlinear { get; private set; }

    /// <summary>
    /// After a failed advance, a clause that says which operation of f the enclosure reached the edge of, if any.
    /// </summary>
    public string? Obstacle { get; private set; }

    /// <summary>The next steps are of these equations, from which the true ones differ by the slack.</summary>
    public void Follow(CompiledSystem system, Slack? undecided)
    {
        if (curvatures.Count == MaxKeptModes)
        {
            curvatures.Clear();
        }

        curvature = curvatures[system] = curvatures.GetValueOrDefault(system) ?? new(system);
        slack = undecided;
    }

    public State Save() => new(Errors, Length, Radius, Nonlinear);

    public void Restore(State saved) => (Errors, Length, Radius, Nonlinear) = saved;

    /// <summary>
    /// Goes through a reset or a crossing, whose map is proved already; or returns false and changes no bound.
    /// </summary>
    public bool TryLeap(StepBounds step, Magnitude[] nonlinear)
    {
        if (Errors.Map(step.StepMatrix, step.Scale, Radii.Sum(step.Roundoff, nonlinear), guide) is not { } next)
        {
            return false;
        }

        Restore(
            new(
                next,
                LengthOf(step),
                Array.ConvertAll(step.Range, range => range.Radius.ScaleByPowerOfTwo(1)),
                nonlinear
            )
        );
        return true;
    }

    /// <summary>Takes one step, or returns false and leaves every bound as it was.</summary>
    public bool TryAdvance(StepBounds step)
    {
        Magnitude length = LengthOf(step);
        if (
            !TryProveExistence(step, length, out Magnitude[] radius, out Magnitude[] nonlinear)
            || Errors.Map(
                step.StepMatrix,
                step.Scale,
                Radii.Sum(Radii.Sum(step.Discretisation, step.Roundoff), nonlinear),
                guide
            )
                is not { } next
        )
        {
            return false;
        }

        (Errors, Length, Radius, Nonlinear) = (next, length, radius, nonlinear);
        return true;
    }

    /// <summary>The bound on |ν| that a step would have, or null if the step would fail.</summary>
    public Magnitude[]? NonlinearOf(StepBounds step) =>
        TryProveExistence(step, LengthOf(step), out _, out Magnitude[] nonlinear) ? nonlinear : null;

    /// <summary>About how much of the last step's ν is due to one uncertain input.</summary>
    public Magnitude[] NonlinearShareOf(int input, StepBounds step) =>
        Remainder(step, Length, Errors.ShareOf(input), Radius);

    /// <summary>The states within a radius of a step's polynomial, followed by its times.</summary>
    public static Ball[] BoxOf(StepBounds step, Magnitude[] radius) =>
        [.. step.Range.Zip(radius, (range, margin) => range.Widen(margin).ToBall()), step.Time.ToBall()];

    private static Magnitude LengthOf(StepBounds step)
    {
        Rational length = step.End - step.Start;
        return new BigFloat(length.Numerator, 0).UpperMagnitude / new BigFloat(length.Denominator, 0).LowerMagnitude;
    }

    // Any guess is sound. This one leaves room for the nonlinear term to grow with the radius.
    private static Magnitude[] Guess(Magnitude[] linear, Magnitude[] nonlinear)
    {
        var guess = new Magnitude[linear.Length];
        for (int index = 0; index < guess.Length; index++)
        {
            guess[index] =
                linear[index] * Magnitude.FromDouble(1 + 1.0 / 64) + nonlinear[index] * Magnitude.FromDouble(1.5);
        }

        return guess;
    }

    private bool TryProveExistence(StepBounds step, Magnitude length, out Magnitude[] radius, out Magnitude[] nonlinear)
    {
        Magnitude[] linear = Radii.Sum(
            Radii.Apply(step.Growth, step.Scale, Bound),
            Radii.Apply(step.GrowthIntegral, step.Scale, step.Residual)
        );
        radius = linear;
        nonlinear = new Magnitude[linear.Length];
        Obstacle = null;
        for (int attempt = 0; attempt < MaxGuesses; attempt++)
        {
            Magnitude[] guess = Guess(linear, nonlinear);
            if (!curvature.TryBound(step, guess))
            {
                Obstacle = attempt < 2 && Radii.AreFinite(guess) ? curvature.Obstacle(step) : null;
                return false;
            }

            // T2: if the guess maps into itself, the solution exists and |e| ≤ radius, which then bounds ν as well.
            if (SlackTerm(step, length, guess) is not { } loose)
            {
                return false;
            }

            nonlinear = Radii.Sum(Remainder(step, length, guess, guess), loose);
            radius = Radii.Sum(linear, nonlinear);
            if (Radii.AreWithin(radius, guess))
            {
                nonlinear = Radii.Sum(Remainder(step, length, radius, radius), loose);
                return true;
            }
        }

        return false;
    }

    // K8: J (|h|/2) δ, where δ bounds how far the true slopes are from the step's within the radius.
    private Magnitude[]? SlackTerm(StepBounds step, Magnitude length, Magnitude[] radius)
    {
        if (slack is null)
        {
            return new Magnitude[radius.Length];
        }

        return slack.Bound(BoxOf(step, radius)) is { } bound
            ? Radii.Apply(
                step.GrowthIntegral,
                step.Scale,
                [.. bound.Select(each => each * length.ScaleByPowerOfTwo(-1))]
            )
            : null;
    }

    // J H[left, right] / 2, where H = (|h|/2) |D²f|.
    private Magnitude[] Remainder(StepBounds step, Magnitude length, Magnitude[] left, Magnitude[] right) =>
        Radii.Apply(step.GrowthIntegral, step.Scale, curvature.Apply(length.ScaleByPowerOfTwo(-2), left, right));

    /// <summary>All that a step changes.</summary>
    internal sealed record State(ErrorSet Errors, Magnitude Length, Magnitude[] Radius, Magnitude[] Nonlinear);
}
