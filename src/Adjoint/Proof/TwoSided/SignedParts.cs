using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Proof.TwoSided;

/// <summary>
/// The parts of e = exact − computed along proved steps that join, each with its sign
/// (docs/internals/dense-and-signed.md, W1 to W5). It needs no tube: theorems about the exact solution supply the whole
/// error.
/// </summary>
internal sealed class SignedParts
{
    private const int Bits = CarriedError.Bits;

    private readonly Origin origin;
    private readonly CarriedError data,
        discretisation,
        roundoff;
    private BigFloat[] state;
    private Rational time;

    /// <summary>
    /// The parts for a computation from the centre of an origin, whose initial values have so many bits.
    /// </summary>
    public SignedParts(Origin origin, int bits, IFrameGuide guide)
    {
        this.origin = origin;
        time = origin.Time;
        state = Array.ConvertAll(origin.Box.ToArray(), ball => ball.Midpoint);
        Ball[] exact = origin.System.InitialValues(bits + Bits);
        data = new([.. exact.Zip(state, Difference)], guide);
        discretisation = new(new Ball[state.Length], guide);
        roundoff = new(new Ball[state.Length], guide);
    }

    /// <summary>About the size of one component's error, while that is small.</summary>
    public Magnitude Linear(int c) => (data[c] + discretisation[c] + roundoff[c]).Midpoint.UpperMagnitude;

    /// <summary>
    /// Adds a step, given the exact solution from its computed start at its end, or null if that is unknown.
    /// </summary>
    public void Add(ProvedStep step, Mark? exact)
    {
        bool joins = step.System == origin.System && step.Start == time && step.State.SequenceEqual(state);
        if (!joins || (exact is not null && !Follows(exact, step)))
        {
            throw new ArgumentException("The step does not go on from the computed state.");
        }

        var own = new Ball[state.Length];
        var rounding = new Ball[state.Length];
        for (int c = 0; c < state.Length; c++)
        {
            // (W1) The step's round-off is a sum, rounded up, of the jump's size and the bound on the unsolved part.
            Ball unsolved =
                Ball.Exact(step.Roundoff[c].ToBigFloat(), Bits)
                - Ball.Exact(step.Jump[c].UpperMagnitude.ToBigFloat(), Bits);
            rounding[c] = step.Jump[c].WithPrecision(Bits).Widen(unsolved.UpperMagnitude);

            // (W2)
            own[c] = exact is null ? Ball.Indeterminate : Difference(exact.Balls[c], step.Next[c]) - rounding[c];
        }

        data.Advance(step.Bounds, new Ball[state.Length]);
        discretisation.Advance(step.Bounds, own);
        roundoff.Advance(step.Bounds, rounding);
        state = step.Bounds.Next;
        time = step.End;
    }

    /// <summary>
    /// (W4) The signed errors here, from theorems that end here. Each variable takes its narrowest ball.
    /// </summary>
    public NamedValues<SignedError> Combine(params Theorem[] theorems)
    {
        if (
            Array.Exists(theorems, theorem =>
                theorem.Problem != origin.Problem || theorem.From != origin.Time || theorem.Points[^1].Time != time
            )
        )
        {
            throw new ArgumentException("A theorem is about another state.");
        }

        var errors = new SignedError[origin.Problem.Variables.Count];
        for (int c = 0; c < errors.Length; c++)
        {
            Ball total = -Difference(
                theorems.Select(theorem => theorem.Points[^1].State[c]).MinBy(ball => ball.Radius),
                state[c]
            );
            bool isLinear = origin.System.HessianEntries.Length == 0;
            Ball nonlinear = isLinear ? Ball.Zero : total + data[c] + discretisation[c] + roundoff[c];
            errors[c] = new(state[c], total, -data[c], -discretisation[c], -roundoff[c], nonlinear);
        }

        return new(origin.Problem.Variables, errors);
    }

    /// <summary>
    /// (W5) The reference's theorem with its balls centred on computed states, of which the last is the present one.
    /// </summary>
    public Theorem Recentre(Theorem reference, IReadOnlyList<(BigFloat[] State, int Bits)> computed)
    {
        if (computed.Count != reference.Points.Count || !computed[^1].State.AsSpan().SequenceEqual(state))
        {
            throw new ArgumentException("The states are not those of the reference's times.");
        }

        var points = new CertifiedPoint[computed.Count];
        for (int index = 0; index < points.Length; index++)
        {
            CertifiedPoint exact = reference.Points[index];
            (BigFloat[] centres, int bits) = computed[index];
            Ball[] balls =
            [
                .. centres.Select(
                    (centre, c) => new Ball(centre, Difference(exact.State[c], centre).UpperMagnitude, bits)
                ),
            ];
            points[index] = CertifiedPoint.Of(origin.Problem, exact.Time, balls);
        }

        return new(origin.Problem, origin.Time, points, [.. Combine(reference).Select(Sizes)]);
    }

    private static ErrorBudget Sizes(SignedError error) =>
        new(
            error.Data.UpperMagnitude,
            error.Discretisation.UpperMagnitude,
            error.Roundoff.UpperMagnitude,
            error.Nonlinear.UpperMagnitude
        );

    private static Ball Difference(Ball exact, BigFloat computed) =>
        (exact - Ball.Exact(computed, exact.Precision)).WithPrecision(Bits);

    private bool Follows(Mark exact, ProvedStep step) =>
        exact.Origin.System == origin.System
        && exact.Origin.Time == step.Start
        && exact.Time == step.End
        && exact.Origin.Box.ToArray().Select(ball => ball.Midpoint).SequenceEqual(state);
}
