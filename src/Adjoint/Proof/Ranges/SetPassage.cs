using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>One step of a polynomial set, over which it bounds formulas (docs/internals/ranges.md, R3).</summary>
internal sealed class SetPassage
{
    private const int Bits = 64;

    // Orders at which a formula that starts on its limit, and at rest, may be seen to leave it.
    private static readonly int[] StartOrders = [1, 2, 3, 4, 6];

    private readonly SetStep step;

    // The state followed by the time, as models and as balls.
    private readonly TaylorModel[] models;
    private readonly Ball[] hull;

    public SetPassage(SetStep step)
    {
        this.step = step;
        TaylorModel[] state = step.Models();
        models = [.. state, step.Time(state[0].Space)];
        hull = Balls(models);
    }

    /// <summary>The ceiling, and a value near it if one is found.</summary>
    /// <param name="observable">The formula.</param>
    /// <param name="slackShare">
    /// The share of the width that the inputs cause, by which the ceiling may be too high.
    /// </param>
    /// <param name="enough">No effort is spent below this.</param>
    public (Ceiling Ceiling, Sample? Sample) Survey(Observable observable, double slackShare, double enough)
    {
        SetOrigin origin = step.Origin;
        ArgumentOutOfRangeException.ThrowIfNotEqual(observable.Problem == origin.Problem, true);
        Tape[] branches = observable.BranchesOn(hull, Bits) ?? [];
        Peak[] peaks =
        [
            .. branches
                .Select(branch => branch.Evaluate(models, models[^1])[0])
                .Select(model => Peak.Of(model, slackShare * model.Spread, enough)),
        ];
        Peak? top = peaks.MaxBy(peak => peak.Upper);
        BigFloat? upper =
            top is not null && Array.TrueForAll(peaks, peak => double.IsFinite(peak.Upper))
                ? BigFloat.FromDouble(top.Upper)
                : null;
        if (branches is [{ } only] && step.Start == origin.Time)
        {
            upper = Ceiling.Lower(upper, FromStart(observable, only));
        }

        var ceiling = new Ceiling(observable, origin, step.Start, step.End, upper, includesEnd: true);
        return (
            ceiling,
            top is null || top.Upper < enough ? null : SampleAt(observable, top, isOnlyBranch: peaks.Length == 1)
        );
    }

    private static Ball[] Balls(IEnumerable<TaylorModel> models) =>
        [.. models.Select(model => Peak.Hull(model).ToBall(Bits))];

    // A model's remainder is the same over the whole step, so it cannot show that a formula starts exactly on a limit.
    private BigFloat? FromStart(Observable observable, Tape branch)
    {
        var start = new Foothold(Balls(step.Origin.InitialState()), step.Start, IsStart: true);
        var expansion = new Expansion(
            step.Origin.System.Slopes,
            branch,
            start,
            step.End,
            Array.ConvertAll(hull, Disc.FromBall)
        );
        return expansion.Top(Ceiling.UpperOf(start.Value(observable)), StartOrders);
    }

    private Sample? SampleAt(Observable observable, Peak peak, bool isOnlyBranch)
    {
        TaylorModel AtPlace(TaylorModel model) => model.ValueAt(peak.Place);
        Ball value = isOnlyBranch
            ? peak.Attained.ToBall(Bits)
            : observable.Enclose(Balls(models.Select(AtPlace)), Bits);
        Rational time = step.Start + step.Length * Rational.FromDouble(peak.Place[^1]);
        var choice = new Choice(step.Origin.Problem, step.Origin.InputsAt(peak.Place));
        return value.IsFinite ? new(observable, choice, step.Origin.Time, time, value) : null;
    }
}
