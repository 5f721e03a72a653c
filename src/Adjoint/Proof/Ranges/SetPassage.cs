using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// One step of a polynomial set, or one instant, over which it bounds formulas (docs/internals/ranges.md, U3).
/// </summary>
internal sealed class SetPassage
{
    private const int Bits = 64;

    // Orders at which a formula that starts on its limit, and at rest, may be seen to leave it.
    private static readonly int[] StartOrders = [1, 2, 3, 4, 6];

    // Where the last instant does not count, as at a reset, a value is taken so much of the step before it.
    private const double BeforeEnd = 1.0 / (1 << 30);

    private readonly SetOrigin origin;
    private readonly Rational start;
    private readonly Rational end;
    private readonly SetStep? step;

    // The state followed by the time, as models and as balls.
    private readonly TaylorModel[] models;
    private readonly Ball[] hull;

    public SetPassage(SetStep step)
    {
        this.step = step;
        origin = step.Origin;
        (start, end) = (step.Start, step.End);
        TaylorModel[] state = step.Models();
        models = [.. state, step.Time(state[0].Space)];
        hull = Balls(models);
    }

    public SetPassage(PolynomialSet set)
    {
        origin = set.Origin;
        (start, end) = (set.Time, set.Time);
        models = [.. set.Models(), origin.Space.Fraction(set.Time)];
        hull = Balls(models);
    }

    private bool IncludesEnd => step is not { EndsWithReset: true };

    /// <summary>The ceiling, and a value near it if one is found.</summary>
    /// <param name="observable">The formula.</param>
    /// <param name="slackShare">
    /// The share of the width that the inputs cause, by which the ceiling may be too high.
    /// </param>
    /// <param name="enough">No effort is spent below this.</param>
    /// <param name="avoidsEnd">Whether the value is to be taken before the last instant.</param>
    public (Ceiling Ceiling, Sample? Sample) Survey(
        Observable observable,
        double slackShare,
        double enough,
        bool avoidsEnd
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(observable.Problem == origin.Problem, true);
        Tape[] branches = observable.BranchesOn(hull, Bits) ?? [];
        TaylorModel[] values = Array.ConvertAll(branches, branch => branch.Evaluate(models, models[^1])[0]);
        Peak[] peaks = Array.ConvertAll(values, model => Peak.Of(model, slackShare * model.Spread, enough));
        Peak? top = peaks.MaxBy(peak => peak.Upper);
        BigFloat? upper =
            top is not null && Array.TrueForAll(peaks, peak => double.IsFinite(peak.Upper))
                ? BigFloat.FromDouble(top.Upper)
                : null;
        if (branches is [{ } only] && step is not null && start == origin.Time)
        {
            upper = Ceiling.Lower(upper, FromStart(step, observable, only));
        }

        var ceiling = new Ceiling(observable, origin, start, end, upper, IncludesEnd);
        return (
            ceiling,
            top is null || top.Upper < enough
                ? null
                : SampleAt(observable, top, values is [{ } single] ? single : null, avoidsEnd || !IncludesEnd)
        );
    }

    private static Ball[] Balls(IEnumerable<TaylorModel> models) =>
        [.. models.Select(model => Peak.Hull(model).ToBall(Bits))];

    // A model's remainder is the same over the whole step, so it cannot show that a formula starts exactly on a limit.
    private BigFloat? FromStart(SetStep first, Observable observable, Tape branch)
    {
        var foothold = new Foothold(PolynomialSet.Initial(origin, first.Length.Sign).Box(Bits), start, IsStart: true);
        var expansion = new Expansion(
            first.System.Slopes,
            branch,
            foothold,
            end,
            Array.ConvertAll(hull, Disc.FromBall)
        );
        return expansion.Top(Ceiling.UpperOf(foothold.Value(observable)), StartOrders);
    }

    private Sample? SampleAt(Observable observable, Peak peak, TaylorModel? onlyBranch, bool avoidsEnd)
    {
        double[] place = avoidsEnd && peak.Place[^1] == 1 ? [.. peak.Place[..^1], 1 - BeforeEnd] : peak.Place;
        Ball value = onlyBranch is null
            ? observable.Enclose(Balls(models.Select(model => model.ValueAt(place))), Bits)
            : Peak.Hull(onlyBranch.ValueAt(place)).ToBall(Bits);
        Rational time = start + (end - start) * Rational.FromDouble(place[^1]);
        var choice = new Choice(origin.Problem, origin.InputsAt(place));
        return value.IsFinite ? new(observable, choice, origin.Time, time, value) : null;
    }
}
