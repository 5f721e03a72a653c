using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Switching;

/// <summary>Judges the guards, kinks and powers of a mode that are at zero or near it. No bound trusts it.</summary>
internal sealed class Nearness(March march, Formulas formulas, Mode mode, int bits)
{
    // A loose step may add 2^-3 of the error that there is, and be 2^2 times as long as the last.
    private const int LooseErrorBits = 3;
    private const int LooseGrowthBits = 2;

    // The square of 2^-20 of a size is still above what doubles resolve.
    private const int SmallestSizeBits = 20;

    private ProvedRun Path => march.Proved;

    /// <summary>The march's next goal, with room for the very short steps that a slack or a power needs.</summary>
    public StepGoal Goal(Rational shortest)
    {
        StepGoal goal = march.NextGoal();
        if (mode.Slack is null && mode.Bases.Count == 0)
        {
            return goal;
        }

        Rational? longest =
            mode.Slack is not null && Path.Last is { IsCrossing: false } last
                ? Rational.Max(shortest, Rational.Abs(last.End - last.Start).ScaleByPowerOfTwo(LooseGrowthBits))
                : null;
        return goal with
        {
            MinLength = shortest,
            MaxLength = goal.MaxLength is null || longest < goal.MaxLength ? longest : goal.MaxLength,
        };
    }

    /// <summary>Whether the enclosure at the mesh point is about as near to the guard as it is wide.</summary>
    public bool IsTouching(Guard guard)
    {
        Ball value = Enclose(guard.Form);
        return !(value.LowerMagnitude > value.Radius.ScaleByPowerOfTwo(-1));
    }

    private Ball Enclose(Node node) =>
        formulas.Enclose(
            node,
            mode.Extend([.. Path.Here(bits).Balls, Ball.FromRational(Path.Time, 2 * bits)], bits),
            2 * bits
        );

    /// <summary>A base that is nearly zero, beside its own radius or the size that the variables have had.</summary>
    public int? SmallestBase()
    {
        Magnitude size = Radii.Largest(march.Floors.Peaks).ScaleByPowerOfTwo(-Math.Min(bits / 4, SmallestSizeBits));
        for (int index = 0; index < mode.Bases.Count; index++)
        {
            Ball value = Enclose(mode.Bases[index]);
            if (value.LowerMagnitude <= Magnitude.Max(size * size, value.Radius))
            {
                return mode.Guards.Count + index;
            }
        }

        return null;
    }

    /// <summary>
    /// How many times to halve a loose step, so that its slack does not set the error. The slack falls at least as its
    /// square.
    /// </summary>
    public int Waste(ProvedStep step, StepGoal goal)
    {
        if (Path.NonlinearOf(step) is not { } nonlinear)
        {
            return Path.Obstacle is null ? 1 : 0;
        }

        Magnitude largest = Magnitude.Zero,
            tolerable = Magnitude.Zero;
        for (int c = 0; c < nonlinear.Length; c++)
        {
            Magnitude size = Magnitude.Max(step.Range[c].UpperMagnitude, goal.Floors[c]);
            Magnitude own = size.ScaleByPowerOfTwo(-goal.Bits) + Path.Bound[c].ScaleByPowerOfTwo(-LooseErrorBits);
            largest = Magnitude.Max(largest, nonlinear[c].ScaleByPowerOfTwo(-step.Scale[c]));
            tolerable = Magnitude.Max(tolerable, own.ScaleByPowerOfTwo(-step.Scale[c]));
        }

        return largest <= tolerable ? 0 : (int)Math.Clamp((largest / tolerable).Log2() / 3, 1, goal.Bits);
    }
}
