using Certode.Adjoint.Proof.Switching;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Marching;

/// <summary>What keeps a run that reached its end from being all that was asked for, though no step failed.</summary>
internal static class Caveats
{
    private const int StartBits = 256;

    public static Stop? Of(Request request, Theorem theorem) =>
        request.To == request.From
            ? UndefinedStart(request)
            : UncoveredFormula(request, theorem) ?? LostDigits(request, theorem);

    public static Stop? UncoveredFormula(Request request, Theorem theorem)
    {
        IReadOnlyDictionary<Rational, string> formulas = request.Options.ExactTimes;
        CertifiedPoint? missed =
            formulas.Count == 0
                ? null
                : theorem.Points.FirstOrDefault(point => point.Exactly is null && formulas.ContainsKey(point.Time));
        return missed is null ? null : Stop.MissedFormula(formulas[missed.Time]);
    }

    /// <summary>
    /// An end that is a formula is stood in for by a later time, and an event may lie between the two.
    /// </summary>
    public static Stop? EventNearTheEnd(Request request, IReadOnlyList<CertifiedEvent> events)
    {
        if (
            events is not [.., { Time: var last }]
            || !request.Options.ExactTimes.TryGetValue(request.To, out string? formula)
        )
        {
            return null;
        }

        return Signs.Has(new ExactTime(formula).Enclose(last.Precision) - last, request.Direction)
            ? null
            : new(
                StopKind.Digits,
                $"The last event is not proved to lie before t = {formula}: the list goes on to a decimal just past that.",
                "End the run a little earlier or later."
            );
    }

    // A run of no length takes no step, so nothing else evaluates its equations.
    private static Stop? UndefinedStart(Request request)
    {
        if (request.Problem.IsSwitched)
        {
            var start = new March(request, MarchPlan.Uniform(request, StartBits));
            return start.Proved.Mode is null
                ? SwitchStops.Of(request, start.Proved.Impasse)
                : UndefinedStart(request, start.Proved.System.Slopes, start.Here().Balls.ToArray());
        }

        return UndefinedStart(request, request.System.Slopes, request.System.InitialValues(StartBits));
    }

    private static Stop? UndefinedStart(Request request, Tape slopes, Ball[] state)
    {
        Ball time = Ball.FromRational(request.From, StartBits);
        return Array.TrueForAll(slopes.Evaluate(state, time, StartBits), slope => slope.IsFinite)
            ? null
            : Stop.UndefinedStart(slopes.Obstacle(Array.ConvertAll(state, Disc.FromBall), Disc.FromBall(time)));
    }

    private static Stop? LostDigits(Request request, Theorem theorem)
    {
        if (
            request.Options.ExactTimes.Count == 0
            || request.HasUncertainInputs
            || request.Options.Precision is not null
        )
        {
            return null;
        }

        int digits = request.Options.Digits ?? SolveOptions.DefaultDigits;
        IEnumerable<string> names =
            from point in theorem.Points
            where request.Options.ExactTimes.ContainsKey(point.Time)
            from name in point.State.Names.Concat(point.Auxiliaries.Names)
            where !HasDigits(point[name], digits)
            select name;
        return names.FirstOrDefault() is { } first ? Stop.FewDigits(request, first, digits) : null;
    }

    // The search left a factor of 16 for printing, of which the shift in time may take half.
    public static bool HasDigits(Ball ball, int digits) =>
        !ball.IsFinite
        || ball.Radius.ScaleByPowerOfTwo(3) * Magnitude.FromDouble(10).Pow(ball.ContainsZero ? 2 * digits : digits)
            <= (ball.ContainsZero ? Magnitude.One : ball.LowerMagnitude);
}
