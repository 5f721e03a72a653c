using Certode.Arbitrary;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>All of a step's bounds but its matrix, so that a step can be rejected before that is enclosed.</summary>
internal sealed class LocalBounds
{
    private readonly Disc[] range;

    private LocalBounds(
        StepField field,
        Disc[] range,
        Disc time,
        WeightedNorm norm,
        double rate,
        GrowthBounds growth,
        DefectBounds defect
    )
    {
        this.range = range;
        Field = field;
        Time = time;
        Norm = norm;
        Rate = rate;
        GrowthBounds = growth;
        Defect = defect;
    }

    public StepField Field { get; }

    public Step Step => Field.Step!;

    /// <summary>Encloses U over the step.</summary>
    public ReadOnlySpan<Disc> Range => range;

    /// <summary>Encloses t over the step.</summary>
    public Disc Time { get; }

    public WeightedNorm Norm { get; }

    /// <summary>At least ‖A‖ over the step.</summary>
    public double Rate { get; }

    public ReadOnlySpan<double> Growth => GrowthBounds.Growth;

    public ReadOnlySpan<double> GrowthIntegral => GrowthBounds.Integral;

    public ReadOnlySpan<Magnitude> Discretisation => Defect.Discretisation;

    public ReadOnlySpan<Magnitude> Unsolved => Defect.Unsolved;

    public ReadOnlySpan<Magnitude> Residual => Defect.Residual;

    public bool IsOfFullOrder => Defect.IsOfFullOrder;

    [KernelOnly]
    public GrowthBounds GrowthBounds { get; }

    [KernelOnly]
    public DefectBounds Defect { get; }

    /// <summary>The bounds of the step whose growth this is; null if one is not finite.</summary>
    public static LocalBounds? Prove(StepGrowth proved, BoundsPlan plan)
    {
        StepField field = proved.Field;
        Step step = field.Step ?? throw new ArgumentException("The field belongs to no step.");
        if (field.Bound(field.Segment, withJacobian: true) is not { } real || proved.Bounds is not { } growth)
        {
            return null;
        }

        Disc[] range = proved.Range.ToArray();
        DefectBounds defect = DefectBounds.From(step, field, growth, plan);
        for (int c = 0; c < range.Length; c++)
        {
            if (!(defect.Discretisation[c] + defect.Unsolved[c] + defect.Residual[c]).IsFinite)
            {
                return null;
            }
        }

        return new LocalBounds(
            field,
            range,
            proved.Time,
            proved.Norm,
            proved.Norm.OfEntries(real.Jacobian),
            growth,
            defect
        );
    }
}
