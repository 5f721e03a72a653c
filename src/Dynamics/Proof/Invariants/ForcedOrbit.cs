using Certode.Dynamics.Proof.Algebra;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Proof;

/// <summary>The equations φ_P(x) − x = 0 of a solution with the period P of its forcing (docs/internals/orbits.md, O5).</summary>
internal sealed class ForcedOrbit : IInvariant
{
    private readonly Flow flow;
    private readonly Expression period;

    /// <exception cref="ProblemException">The period is no positive constant.</exception>
    /// <exception cref="NoProofException">The equations are not proved to have this period.</exception>
    public ForcedOrbit(Model model, string periodText, IRunner runner)
    {
        Model = model;
        PeriodText = periodText;
        period = model.ReadPeriod(periodText);
        flow = new(model, runner);
        if (!new Periodicity(model).HoldsFor(period))
        {
            throw new NoProofException(
                $"The equations depend on t, and their formulas do not show that {periodText} is a period of them.",
                "Give the period of the forcing exactly, such as 2*pi/w; a rounded one is not enough."
            );
        }
    }

    public Model Model { get; }

    public string PeriodText { get; }

    public Quantity Period => new(period);

    private int Size => Model.Dimension;

    public BallVector Value(BallVector box) =>
        box.IsFinite ? flow.End(box, Period) - box[..Size] : BallVector.Indeterminate(Size);

    public BallMatrix Derivative(BallVector box) =>
        box.IsFinite && flow.Linearise(box, Period) is var (_, byInputs)
            ? (byInputs[.., ..Size] - BallMatrix.Identity(Size)).Beside(byInputs[.., Size..])
            : BallMatrix.Indeterminate(Size, box.Count);

    public BallVector Unknowns(ProvedZero zero) => zero.Enclosure;

    public Finding Conclude(ProvedZero zero, Func<BallMatrix, Gershgorin?> eigenvalues)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(zero.Map == this, true);
        IReadOnlyList<Eigenvalue> multipliers = Finding.EigenvaluesOf(
            zero.Derivative + BallMatrix.Identity(Size),
            eigenvalues
        );
        if (Model.IsSmooth)
        {
            multipliers = Multipliers.Sharpen(multipliers, () =>
                flow.Determinant([.. zero.Enclosure, .. zero.Parameters], Period)
            );
        }

        return new(
            this,
            zero.Parameters,
            zero.Enclosure,
            zero.Isolation,
            multipliers,
            Multipliers.StabilityOf(multipliers)
        );
    }
}
