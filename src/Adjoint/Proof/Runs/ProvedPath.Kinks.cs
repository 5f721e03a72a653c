using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Runs;

internal partial class ProvedPath
{
    // A loose kink is decided again once its guard is this many doublings of its radius from zero.
    private const int ClearanceBits = 2;

    /// <summary>Leaves a kink or a power undecided from here on, so that steps may touch its zero.</summary>
    /// <param name="index">Counts through the mode's guards, and then through its bases.</param>
    /// <param name="bits">The precision of the state.</param>
    public bool TryLoosen(int index, int bits)
    {
        Node[] forms = Mode is null ? [] : [.. Mode.Guards.Select(guard => guard.Form), .. Mode.Bases];
        int before = Mode?.Slack?.Terms.Count ?? 0;
        return index >= 0
            && index < forms.Length
            && TrySettle([forms[index], .. Mode!.Slack?.Terms.Select(term => term.Form) ?? []], bits)
            && Mode.Slack?.Terms.Count > before;
    }

    // The formulas that stay not negative over a step that the tube has taken; null if a base may not be one.
    private Node[]? KeptOver(Mode mode, ProvedStep step, Tube.State before)
    {
        if (mode.Domain is not { } domain)
        {
            return [];
        }

        Ball[] start = Point(state, before.Errors.Bound, Time, step.Recipe.Bits);
        PowerDomain.Outcome outcome = domain.Over(notNegative, start, Tube.BoxOf(step.Bounds, tube.Radius));
        modeObstacle = outcome.Culprit is { } power ? $"the argument of {power} may become negative" : null;
        return outcome.Culprit is null ? outcome.NotNegative : null;
    }

    // Any choice here is sound. It keeps loose only what is still near zero, and follows the side of the centre.
    private void Tighten(Mode mode, Ball[] point, int bits)
    {
        if (mode.Slack is not { Terms: var terms })
        {
            return;
        }

        Ball[] extended = mode.Extend(point, bits);
        Ball[] values = [.. terms.Select(term => course!.Formulas.Enclose(term.Form, extended, bits))];
        Node[] loose =
        [
            .. terms
                .Where(
                    (_, index) =>
                        !(values[index].LowerMagnitude > values[index].Radius.ScaleByPowerOfTwo(ClearanceBits))
                )
                .Select(term => term.Form),
        ];
        if (
            loose.Length < terms.Count
            || terms.Where((term, index) => term.Side * values[index].Midpoint.Sign < 0).Any()
        )
        {
            TrySettle(loose, bits);
        }
    }

    // Sets the switches again at a time at which nothing happens.
    private bool TrySettle(Node[] loose, int bits)
    {
        try
        {
            course!.Formulas.Graph.Store.RenewLimits();
            Instant instant = course.At(
                Mode!,
                Time,
                Point(bits).AsSpan(..^1),
                hasMoved: modeTime != Time,
                bits + SwitchGuardBits,
                notNegative
            );
            Enter(new ModeBuilder(course, instant, loose).Build(), Time);
            return true;
        }
        catch (Impasse)
        {
            return false;
        }
        catch (ProblemException)
        {
            return false;
        }
    }
}
