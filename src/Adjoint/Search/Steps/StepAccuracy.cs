using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Search;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>How a step's bounds compare with its goal, in bits.</summary>
/// <param name="Excess">By how much the discretisation error, with the nonlinear term that it causes, passes the tolerance.</param>
/// <param name="Unsolved">The same for the discrete residual's share.</param>
/// <param name="Growth">About log2 of how far G lets an error grow.</param>
/// <param name="Magnification">log2 of how much the bound on a stiff step magnifies an error in the state.</param>
internal readonly record struct StepAccuracy(double Excess, double Unsolved, double Growth, double Magnification)
{
    // Errors of the other components reach this one through G anyway, so a far smaller tolerance would buy nothing.
    private const double Contamination = 1.0 / 64;

    /// <summary>A chosen step errs by at most this many bits more than its goal.</summary>
    public const double Slack = 2;

    // A component may fall by so many octaves within a step before its floor falls with it.
    private const int HarmlessDecay = 8;

    // G multiplies the nonlinear term, and costs guard bits even where there is none. So it may take this share of the bits, within limits.
    private const double GrowthShare = 0.1;
    private const double LeastGrowthLimit = 4;
    private const double MostGrowthLimit = 24;
    private const double LinearGrowthLimit = 40;

    // A component's size this far through the nodes tells a decay from a passage through zero at the end.
    private const double LateShare = 0.625;

    // Below this share of its peak, the rough solution does not tell a component's size.
    private const double LeastLateSize = 1e-4;

    // A tolerance follows a component's fall within a step over half the bits, and at least so many.
    private const int LeastFollowedFall = 24;

    public bool IsAccurate => Math.Max(Excess, Unsolved) <= Slack;

    /// <summary>The <see cref="Growth"/> that steps of so many bits aim to stay below.</summary>
    public static double GrowthLimit(CompiledSystem system, int bits) =>
        system.HessianEntries.Length == 0
            ? LinearGrowthLimit
            : Math.Clamp(GrowthShare * bits, LeastGrowthLimit, MostGrowthLimit);

    public static StepAccuracy Of(BoundedStep step, RoughSolver rough, Curvature curvature, StepGoal goal)
    {
        LocalBounds local = step.Local;
        ReadOnlySpan<long> scale = local.Field.Scale;
        int size = scale.Length;
        var sizes = new Magnitude[size];
        var references = new Magnitude[size];
        double growth = 1,
            excess = -goal.Bits,
            unsolved = -goal.Bits;
        for (int c = 0; c < size; c++)
        {
            // A floor stands for the error at the step's start, which may decay with the value.
            Magnitude end = Size(local.Step.Next[c], rough, c, goal.Bits);
            long decay = end.IsZero ? 0 : Math.Min(0, end.Exponent + HarmlessDecay - rough.Size(c));
            sizes[c] = Magnitude.Max(end, goal.Floors[c].ScaleByPowerOfTwo(decay));
            growth = Math.Max(growth, local.Growth[c * size + c]);
        }

        Magnitude[] spread = Radii.Apply(local.Growth, scale, sizes),
            nonlinear = Nonlinear(local, curvature);
        for (int c = 0; c < size; c++)
        {
            references[c] = Magnitude.Max(sizes[c], spread[c] * Magnitude.FromDouble(Contamination / growth));
            double tolerance = (references[c].IsZero ? scale[c] : references[c].Log2()) - goal.Bits;
            excess = Math.Max(excess, (local.Discretisation[c] + nonlinear[c]).Log2() - tolerance);
            unsolved = Math.Max(unsolved, (local.Unsolved[c] + local.Step.Jump[c].Radius).Log2() - tolerance);
        }

        return new StepAccuracy(
            excess,
            unsolved,
            step.Growth,
            local.IsOfFullOrder ? 0 : Magnify(local, sizes, references)
        );
    }

    /// <summary>An error e in the state makes a residual of |A|e, and J forgets that a fast mode along no axis undoes it.</summary>
    private static double Magnify(LocalBounds local, Magnitude[] sizes, Magnitude[] references)
    {
        StepField field = local.Field;
        ReadOnlySpan<double> jacobian = field.Bound(field.Segment, withJacobian: true)!.Jacobian;
        double[] errors = new double[sizes.Length];
        double[] residuals = new double[sizes.Length];
        for (int c = 0; c < errors.Length; c++)
        {
            errors[c] = sizes[c].ToDouble(field.Scale[c]);
        }

        field.Couplings.Apply(jacobian, errors, residuals);
        UpperBound.Apply(errors.Length, local.GrowthIntegral, residuals, errors);
        double largest = 1;
        for (int c = 0; c < errors.Length; c++)
        {
            double ratio = errors[c] / references[c].ToDouble(field.Scale[c]);
            largest = double.IsFinite(ratio) ? Math.Max(largest, ratio) : largest;
        }

        return Math.Log2(largest);
    }

    /// <summary>About the tube's ν for a step that starts with no error.</summary>
    private static Magnitude[] Nonlinear(LocalBounds local, Curvature curvature)
    {
        Magnitude[] radius = Radii.Apply(local.GrowthIntegral, local.Field.Scale, local.Residual);
        if (!curvature.TryBound(local.Range, local.Time, new Magnitude[radius.Length]))
        {
            return new Magnitude[radius.Length];
        }

        Magnitude quarter = local.Step.Span.HalfDisc.UpperMagnitude.ScaleByPowerOfTwo(-1);
        return Radii.Apply(local.GrowthIntegral, local.Field.Scale, curvature.Apply(quarter, radius, radius));
    }

    /// <summary>The size at the step's end, which follows a decay but not a passage through zero.</summary>
    private static Magnitude Size(BigFloat end, RoughSolver rough, int component, int bits)
    {
        if (rough.Size(component) == ScaledLanes.Vanishing)
        {
            return end.UpperMagnitude;
        }

        double late = Math.Abs(rough.States[component][(int)(rough.States.Lanes * LateShare)]);
        Magnitude before = Magnitude.FromDouble(late > LeastLateSize ? late : 0, rough.States.Exponents[component]);
        return Magnitude.Max(
            Magnitude.Max(end.UpperMagnitude, before),
            Magnitude.PowerOfTwo(rough.Size(component) - Math.Max(LeastFollowedFall, bits / 2))
        );
    }
}
