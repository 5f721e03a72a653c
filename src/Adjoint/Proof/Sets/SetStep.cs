using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// Proved: over one step, each solution from a set is W(ξ, s) + Y(s) v + w, where v is its member of the set's zonotope
/// and |w| ≤ s b (docs/internals/sets.md, N8 to N11).
/// </summary>
internal sealed class SetStep
{
    private const int MaxGuesses = 6;

    // Any guess at the radius is sound. This one leaves room for the drift to grow with it.
    private const double Room = 1.125;

    // The Jacobian only multiplies the remainder, so few of its terms need to keep their links.
    private const int JacobianDegree = 2;

    private readonly PolynomialSet start;
    private readonly ModelSpace space;
    private readonly TaylorModel[] path;
    private readonly double[] residual;
    private readonly StepFlowModel flow;
    private double[] drift = [];
    private double[] radius = [];

    // At an edge, the set after the switches and resets there.
    private PolynomialSet? passed;

    private SetStep(PolynomialSet start, CompiledSystem system, SetProposal proposal)
    {
        this.start = start;
        System = system;
        Length = proposal.Length;
        space = Origin.Space with { HasTime = true };
        path = [.. start.Polynomials.Select((first, c) => Continue(first, proposal.Path[c]))];
        flow = new(space with { Degree = Math.Min(JacobianDegree, space.Degree) }, path.Length, proposal.Flow);

        // N8: the residual ρ = W′ − h f(W).
        TaylorModel[] slopes = System.Slopes.Evaluate(path, Time(space));
        TaylorModel length = space.Fraction(Length);
        residual = [.. path.Select((model, c) => (model.TimeDerivative() - length * slopes[c]).Bound)];
    }

    public SetOrigin Origin => start.Origin;

    public CompiledSystem System { get; }

    /// <summary>
    /// Whether a reset changes the solutions at <see cref="End"/>, where <see cref="Models"/> then need not hold them.
    /// </summary>
    public bool EndsWithReset { get; private set; }

    public Rational Start => start.Time;

    public Rational Length { get; }

    public Rational End => Start + Length;

    /// <summary>A bound on |ρ|.</summary>
    public ReadOnlySpan<double> Residual => residual;

    /// <summary>The step, or null if it leads back toward the origin or cannot be proved.</summary>
    /// <param name="start">The set.</param>
    /// <param name="proposal">The guess.</param>
    /// <param name="meetsGuard">
    /// Whether it was refused only because the solutions may switch within it or at its end.
    /// </param>
    public static SetStep? TryProve(PolynomialSet start, SetProposal proposal, out bool meetsGuard)
    {
        meetsGuard = false;
        int direction = proposal.Length.Sign;
        if (
            direction == 0
            || (start.Time - start.Origin.Time).Sign == -direction
            || start.System is not { } system
            || start.Mode?.Allows(start.Time, start.Time + proposal.Length) == false
        )
        {
            return null;
        }

        var step = new SetStep(start, system, proposal);
        if (!FloatMatrix.IsFinite(step.residual) || !step.TryBoundDrift())
        {
            return null;
        }

        meetsGuard = start.Mode is { } mode && !step.TryFollow(mode);
        return meetsGuard ? null : step;
    }

    /// <summary>N11: the set at a time of the step.</summary>
    public PolynomialSet At(Rational time)
    {
        if (time == End && passed is not null)
        {
            return passed;
        }

        Interval position = Interval.FromRational((time - Start) / Length);
        TaylorModel[] models = Array.ConvertAll(path, model => model.At(position));
        double[] added =
        [
            .. models.Select((model, c) => Up.Sum(model.Remainder, Up.Product(position.Upper, drift[c]))),
        ];
        return new(Origin, time, models, start.Remainder.Map(flow.At(position), added))
        {
            Mode = time == End ? start.Mode : null,
        };
    }

    /// <summary>A model of each component over the whole step.</summary>
    public TaylorModel[] Models() => [.. path.Select((model, c) => model.Widen(radius[c]))];

    /// <summary>A model of t over the step.</summary>
    public TaylorModel Time(ModelSpace within)
    {
        Span<double> line = stackalloc double[ModelSpace.TimeOrders];
        line[1] = 1;
        return within.Fraction(Start) + within.Fraction(Length) * TaylorModel.Of(within, line);
    }

    private TaylorModel Continue(TaylorModel first, double[] guess)
    {
        double[] coefficients = new double[Math.Max(guess.Length, space.Length(first.Degree))];
        guess.CopyTo(coefficients, 0);
        for (int term = 0; term < coefficients.Length / space.Orders; term++)
        {
            coefficients[term * space.Orders] = term < first.Coefficients.Length ? first.Coefficients[term] : 0;
        }

        return TaylorModel.Of(space, coefficients);
    }

    // N13: the mode holds throughout, and at its edge all solutions pass to one next.
    private bool TryFollow(SetMode mode)
    {
        if (!mode.HoldsOn([.. Models(), Time(space)]))
        {
            return false;
        }

        bool hasReset = false;
        passed = mode.Edge == End ? mode.PassEdge(At(End), out hasReset) : null;
        EndsWithReset = hasReset;
        return mode.Edge != End || passed is not null;
    }

    // N10: if the bound on |u − W| that follows from a guessed radius is within that radius, it holds.
    private bool TryBoundDrift()
    {
        double[] carried = flow.Carry(start.Remainder);
        TaylorModel[] coarse = Array.ConvertAll(path, model => model.In(flow.Space));
        drift = residual;
        for (int attempt = 0; attempt < MaxGuesses; attempt++)
        {
            double[] guess = [.. carried.Select((bound, c) => Room * (bound + 2 * drift[c]))];
            if (JacobianOn([.. coarse.Select((model, c) => model.Widen(guess[c]))]) is not { } jacobian)
            {
                return false;
            }

            var linear = new StepLinearisation(System.JacobianEntries, jacobian, flow);
            if (linear.Drift(residual, start.Remainder.Hull, carried) is not { } bound)
            {
                return false;
            }

            drift = bound;
            radius = Up.Sum(carried, drift);
            if (Up.IsWithin(radius, guess))
            {
                return true;
            }
        }

        return false;
    }

    // h Df on the models, or null unless f is analytic there.
    private TaylorModel[]? JacobianOn(TaylorModel[] region)
    {
        TaylorModel time = Time(flow.Space);
        TaylorModel length = flow.Space.Fraction(Length);
        TaylorModel[] jacobian = Array.ConvertAll(System.Jacobian.Evaluate(region, time), entry => length * entry);

        // The Jacobian's tape inherits the singularities of f, unless it has no output.
        TaylorModel[] witnesses = jacobian.Length > 0 ? jacobian : System.Slopes.Evaluate(region, time);
        return Array.TrueForAll(witnesses, model => model.IsFinite) ? jacobian : null;
    }
}
