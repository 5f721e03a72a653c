using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>
/// Chooses how to enclose the solutions from uncertain inputs. The linear method goes first, on the whole box. Where
/// that is not tight polynomial sets follow, and where those do not serve the box is cut for the linear method.
/// </summary>
internal sealed class BoxSolver(Request request, IProgress<SolveProgress>? listener, CancellationToken token)
{
    // Doubles resolve an input only if its radius is at least 2^-this of its size.
    private const int ResolvedBits = 40;

    public Certificate Run()
    {
        using var runner = new PieceRunner(request, listener, token);
        Piece whole = BoxPrecision.SolveWhole(request, runner);
        var linear = new BoxSearch(request, runner, token);
        var costs = new SetCosts(request);
        if (whole.IsTight || token.IsCancellationRequested || !AllowsSets(whole.March, costs))
        {
            return linear.Run(whole);
        }

        SetSolution? sets = new SetSearch(request, costs, listener, token).Run();
        if (sets is null || sets.Cause == StopKind.Limit || Distance(sets.Reached) < Distance(whole.March.State.Time))
        {
            Certificate cut = linear.Run(whole);
            if (sets is null || Distance(cut.Reached) >= Distance(sets.Reached))
            {
                return cut;
            }
        }

        Stop? stop = sets.Cause switch
        {
            null => null,
            StopKind.Cancelled => Stop.Cancelled,
            _ => linear.Explain(whole.Stop is { Kind: StopKind.Tube } own ? own : Stop.Outgrown(request, null), whole),
        };
        return Certify(request, sets, whole.March, PieceHull.Of([whole]), stop);
    }

    /// <summary>
    /// The certificate of polynomial sets, narrowed wherever the linear method did better on the whole box.
    /// </summary>
    public static Certificate Certify(Request request, SetSolution sets, March whole, Theorem linear, Stop? stop)
    {
        bool needsCentre = whole.State.Time != sets.Reached && stop?.Kind != StopKind.Cancelled;
        March centre = needsCentre ? FollowCentre(request, whole, sets.Reached) : whole;
        return new(request, [whole], sets.Theorem.Narrowed(linear), stop)
        {
            Sets = sets,
            Statistics = sets.Statistics(),
            Stability = new(request.Problem.Variables, centre.Stability),
            History = sets.History(),
        };
    }

    // The stability factors are those of the solution from the centre of the box.
    private static March FollowCentre(Request request, March whole, Rational end)
    {
        Request until = new Request(request.Problem, request.Options with { Journal = null }).Until(end);
        using var runner = new PieceRunner(until, null, CancellationToken.None);
        Ball[] centre = request.System.InitialCentres(whole.Plan.Bits);
        return Array.TrueForAll(centre, ball => ball.IsFinite) ? runner.Run(whole.Plan, centre, "").March : whole;
    }

    /// <summary>
    /// Whether polynomial sets can follow the box of a march. They know of no events, and whoever fixes the steps, the
    /// degree or the precision asks for the Galerkin method.
    /// </summary>
    public static bool AllowsSets(March whole, SetCosts costs) =>
        whole.Request is { Conditions: [], Options: { Step: null, Degree: null, Precision: null } } request
        && !(request.Problem.IsSwitched && (request.Problem.Tangents > 0 || request.To == request.From))
        && costs.IsAffordable
        && Array.Exists(whole.Initial, ball => ball.Radius > ball.UpperMagnitude.ScaleByPowerOfTwo(-ResolvedBits));

    private Rational Distance(Rational time) => Rational.Abs(time - request.From);
}
