using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Runs;

internal partial class ProvedPath
{
    /// <summary>
    /// Measures the error from another exact state from here on, as a saved run's next step may need.
    /// </summary>
    public bool TryRecentre(ReadOnlySpan<BigFloat> centre, StepRecipe recipe)
    {
        Ball[] box = Point(recipe.Bits)[..^1];
        Ball[][] identity = Leap.Into(box).Matrix;
        var moved = new Ball[box.Length];
        for (int c = 0; c < box.Length; c++)
        {
            identity[c][c] = Ball.One;
            moved[c] = new(
                centre[c],
                (Ball.Exact(centre[c], recipe.Bits) - Ball.Exact(state[c], recipe.Bits)).UpperMagnitude,
                recipe.Bits
            );
        }

        return TryLeap(new(moved, identity), box, recipe);
    }

    private Leap ResetOf(Transition transition, Ball[] box)
    {
        int bits = transition.Instant.Bits;
        Ball[] centre = [.. box[..^1].Select(ball => Ball.Exact(ball.Midpoint, bits)), box[^1]];
        return Leap.Of(course!.Formulas, transition.Instant, centre, box, bits);
    }

    // Takes the tube, and nothing else, through a leap of no length.
    private StepBounds? TubeLeap(Leap leap, Rational time, Ball[] box, StepRecipe recipe)
    {
        if (!leap.IsFinite)
        {
            return null;
        }

        (StepBounds step, Magnitude[] nonlinear) = leap.ToStep(
            new(time, time),
            Bound,
            [.. box.Zip(leap.Centre, Ball.Hull)],
            recipe
        );
        return tube.TryLeap(step, nonlinear) ? step : null;
    }

    private bool TryLeap(Leap leap, Ball[] box, StepRecipe recipe)
    {
        Magnitude[] startBound = tube.Bound;
        if (TubeLeap(leap, Time, box, recipe) is not { } step)
        {
            return false;
        }

        Commit(step, startBound, tube.Save());
        return true;
    }
}
