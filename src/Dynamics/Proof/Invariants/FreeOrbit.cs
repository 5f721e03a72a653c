using Certode.Arbitrary;
using Certode.Dynamics.Proof.Algebra;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Proof;

/// <summary>
/// The equations φ_T(x) − x = 0 and g(x) = 0 of an orbit of an autonomous model, in the unknowns x and T
/// (docs/internals/orbits.md, O1 to O4).
/// </summary>
internal sealed class FreeOrbit : IInvariant
{
    private readonly Flow flow;

    // The neighbourhoods, each with its range of parameters, whose zero is known to have no shorter period.
    private readonly HashSet<(BallVector Neighbourhood, BallVector Parameters)> least = [];

    /// <exception cref="ProblemException">The section is no condition on the state.</exception>
    public FreeOrbit(Model model, string section, IRunner runner)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(model.IsAutonomous, false);
        Model = model;
        Section = new(model, section);
        flow = new(model, runner);
    }

    public Model Model { get; }

    public Section Section { get; }

    private int Size => Model.Dimension;

    public BallVector Value(BallVector box)
    {
        if (!IsValid(box))
        {
            return BallVector.Indeterminate(Size + 1);
        }

        BallVector inputs = InputsOf(box);
        return [.. flow.End(inputs, PeriodOf(box)) - box[..Size], Section.Height(inputs)];
    }

    public BallMatrix Derivative(BallVector box)
    {
        BallVector inputs = InputsOf(box);
        if (!IsValid(box) || flow.Linearise(inputs, PeriodOf(box)) is not var (end, byInputs))
        {
            return BallMatrix.Indeterminate(Size + 1, box.Count);
        }

        BallMatrix byState = byInputs[.., ..Size] - BallMatrix.Identity(Size);
        BallMatrix byPeriod = BallMatrix.OfColumn(Model.Field.Value([.. end, .. inputs[Size..]]));
        BallVector gradient = Section.Gradient(inputs);
        BallMatrix lastRow = BallMatrix.FromRows([
            [.. gradient[..Size], Ball.Zero, .. gradient[Size..]],
        ]);
        return byState.Beside(byPeriod).Beside(byInputs[.., Size..]).Above(lastRow);
    }

    public BallVector Unknowns(ProvedZero zero) =>
        [.. Section.Narrow([.. zero.Enclosure[..Size], .. zero.Parameters])[..Size], zero.Enclosure[Size]];

    public Finding Conclude(ProvedZero zero, Func<BallMatrix, Gershgorin?> eigenvalues)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(zero.Map == this, true);
        BallVector box = [.. zero.Enclosure, .. zero.Parameters];
        if (!Section.IsCrossedIn(InputsOf(box)))
        {
            throw new NoProofException(
                $"The flow is not proved to cross the section '{Section.Condition.Text}' in its direction.",
                "Give another --section, or leave it to be chosen."
            );
        }

        RequireLeastPeriod(zero, box.WithPrecision(zero.Neighbourhood.Precision));
        BallMatrix monodromy = zero.Derivative[..Size, ..Size] + BallMatrix.Identity(Size);
        BallMatrix across = Multipliers.Across(monodromy, Model.Field.Value(InputsOf(box)));
        IReadOnlyList<Eigenvalue> multipliers = Finding.EigenvaluesOf(across, eigenvalues);
        if (Model.IsSmooth)
        {
            multipliers = Multipliers.Sharpen(multipliers, () =>
                flow.Determinant(InputsOf(box), PeriodOf(box.WithPrecision(Flow.VolumeBits)))
            );
        }

        return new(
            this,
            zero.Parameters,
            Unknowns(zero),
            zero.Isolation,
            multipliers,
            Multipliers.StabilityOf(multipliers)
        );
    }

    private void RequireLeastPeriod(ProvedZero zero, BallVector box)
    {
        if (!least.Contains((zero.Neighbourhood, zero.Parameters)) && !flow.StaysAway(InputsOf(box), PeriodOf(box)))
        {
            throw new NoProofException(
                "The solution closes up, but its period is not proved to be the least one.",
                "Give a shorter --period, or narrow any uncertain parameters."
            );
        }

        least.Add((zero.Neighbourhood, zero.Parameters));
    }

    private bool IsValid(BallVector box) => box.IsFinite && box[Size].IsPositive;

    private BallVector InputsOf(BallVector box) => [.. box[..Size], .. box[(Size + 1)..]];

    private Quantity PeriodOf(BallVector box) => Flow.QuantityOf(box[Size]);
}
