using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;

namespace Certode.Dynamics.Proof;

/// <summary>Where the solutions of an autonomous model next cross a section (docs/internals/orbits.md, R1).</summary>
internal sealed class FirstReturn
{
    private const int MaxWidenings = 16;

    private static readonly Quantity Unscaled = new(1);

    private readonly Model model;
    private readonly IRunner runner;
    private readonly Flow flow;
    private readonly Rational limit;

    /// <exception cref="ArgumentException">The model depends on t.</exception>
    /// <exception cref="ProblemException">The section is no condition on the state.</exception>
    public FirstReturn(Model model, string section, Rational limit, IRunner runner)
    {
        this.model = model.IsAutonomous
            ? model
            : throw new ArgumentException("A return map needs equations that do not depend on t.");
        this.runner = runner;
        this.limit = limit;
        Section = new(model, section);
        flow = new(model, runner);
    }

    public Model Model => model;

    public Section Section { get; }

    private int Size => model.Dimension;

    /// <summary>Whether a box of states may meet the section.</summary>
    public bool Touches(BallVector state) => state.IsFinite && Section.Height(InputsOf(state)).ContainsZero;

    /// <summary>The time and state of the next crossing, for a box of states; null if it is not proved.</summary>
    public (Ball Time, BallVector State, CertifiedEvent Event)? From(BallVector state)
    {
        BallVector box = InputsOf(state);
        if (Departure(box) is not { } delay)
        {
            return null;
        }

        BallVector start = delay.IsZero ? box : InputsOf(flow.End(box, Flow.QuantityOf(delay)));
        if (!HasLeft(start) || Arrive(flow.From(start, Unscaled), box.Precision) is not var (arrival, _))
        {
            return null;
        }

        return (delay + arrival.Time, OnSection([.. arrival.State]), arrival);
    }

    /// <summary>Whether a new run from the state of an event goes on as the run that found it does.</summary>
    public bool CanRestartFrom(CertifiedEvent arrival) =>
        model.Resets.Count == 0 || (arrival.IsSettled && !model.MayResetAtStart(InputsOf([.. arrival.State])));

    /// <summary>The same crossing, with its derivative by the state; null unless that is proved to exist.</summary>
    public (BallVector State, BallMatrix Derivative)? Linearise(BallVector state)
    {
        BallVector box = InputsOf(state);
        if (Departure(box) is not { } delay)
        {
            return null;
        }

        var leaving = delay.IsZero ? (state, BallMatrix.Identity(Size)) : flow.Linearise(box, Flow.QuantityOf(delay));
        if (leaving is not var (start, first) || !HasLeft(InputsOf(start)))
        {
            return null;
        }

        Problem problem = flow.From(InputsOf(start), Unscaled);
        BallVector end = [];
        List<BallVector> columns = [];
        foreach (Problem variation in model.Names.Select(name => Variation.Of(problem, name)))
        {
            if (Arrive(variation, box.Precision) is not var (arrival, path) || !IsSmoothArrival(arrival, path))
            {
                return null;
            }

            end = [.. arrival.State.Take(Size)];
            columns.Add([.. arrival.State.Skip(variation.Tangents)]);
        }

        // The crossing of a nearby solution is earlier by ∇g · s / ġ.
        BallVector slope = model.Field.Value(InputsOf(end));
        BallVector normal = Ball.One / Section.Speed(InputsOf(end)) * Section.Gradient(InputsOf(end))[..Size];
        BallMatrix onto = BallMatrix.Identity(Size) - (BallMatrix.OfColumn(slope) * BallMatrix.FromRows([normal]));
        BallMatrix derivative = onto * BallMatrix.FromRows(columns).Transpose() * first[.., ..Size];
        return derivative.IsFinite ? (OnSection(end), derivative) : null;
    }

    private BallVector InputsOf(BallVector state) => [.. state, .. model.AllDeviations];

    private bool HasLeft(BallVector box) => box.IsFinite && !Section.Height(box).ContainsZero;

    // A reset may carry the state across the section, and then it need not lie on it.
    private BallVector OnSection(BallVector state) =>
        model.IsSmooth && Section.IsSmooth ? Section.Narrow(InputsOf(state))[..Size] : state;

    // Zero for a box off the section. Else a time in which each solution passes it at most once, and nothing else happens.
    private Ball? Departure(BallVector box)
    {
        Ball height = Section.Height(box);
        if (!box.IsFinite || !height.ContainsZero)
        {
            return box.IsFinite ? Ball.Zero : null;
        }

        Magnitude reach = BallVector.Dot(Section.Gradient(box).Map(Ball.Abs), box.Map(Ball.Abs)).UpperMagnitude;
        Magnitude clearance = (reach.IsZero ? Magnitude.One : reach).ScaleByPowerOfTwo(-box.Precision / 3);
        Magnitude time = (height.UpperMagnitude + clearance) / Section.Speed(box).LowerMagnitude;
        if (!time.IsFinite)
        {
            return null;
        }

        Ball delay = Ball.One.WithPrecision(box.Precision).ScaleByPowerOfTwo(time.Exponent + 1);
        return Sweep(box, delay) is { } swept && !Section.Speed(swept).ContainsZero && Section.Gradient(swept).IsFinite
            ? delay
            : null;
    }

    private bool IsSmoothArrival(CertifiedEvent arrival, ProvedPath path)
    {
        int bits = arrival.Time.Precision;
        BallVector before = [.. path.Here(bits).Balls[..Size]];
        Ball rest = arrival.Time - Ball.FromRational(path.Time, bits);
        return rest.IsPositive && Sweep(InputsOf(before), rest) is { } swept && Section.IsCrossedIn(swept);
    }

    // Holds the solutions from a box for a short time, in which they meet no switch and no reset. Null if that is not proved.
    private BallVector? Sweep(BallVector box, Ball time)
    {
        Ball elapsed = Ball.Hull(Ball.Zero, time);
        BallVector guess = box;
        for (int round = 0; round < MaxWidenings; round++)
        {
            BallVector image = InputsOf(box[..Size] + (elapsed * model.Field.Value(guess)));
            if (image.IsFinite && guess.Contains(image))
            {
                return model.IsClearOfResets(guess) && model.Field.Derivative(guess).IsFinite ? guess : null;
            }

            guess = InputsOf(image[..Size].Map(entry => entry.Widen(entry.Radius)));
        }

        return null;
    }

    private (CertifiedEvent Arrival, ProvedPath Path)? Arrive(Problem problem, int bits)
    {
        ProvedPath path = runner.RunUntil(problem, Section.Condition, limit, bits);
        return
            Flow.StartsFromAllOf(problem, path.Origin)
            && path.Events is [var first]
            && first.Condition == Section.Condition.Text
            ? (first, path)
            : null;
    }
}
