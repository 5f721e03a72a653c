using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>How a step's bounds compare with its goal, in bits.</summary>
/// <param name="Excess">By how much the discretisation error, with the nonlinear term that it causes, passes the tolerance.</param>
/// <param name="Unsolved">The same for the discrete residual's share.</param>
/// <param name="Growth">log2 of the largest diagonal entry of G.</param>
internal readonly record struct StepAccuracy(double Excess, double Unsolved, double Growth)
{
    // Errors of the other components reach this one through G anyway, so a far smaller tolerance would buy nothing.
    private const double Contamination = 1.0 / 64;

    private const int HarmlessDecay = 8;

    public static StepAccuracy Of(LocalBounds local, RoughSolver rough, Curvature curvature, StepGoal goal)
    {
        ReadOnlySpan<long> scale = local.Field.Scale;
        int size = scale.Length;
        var sizes = new Magnitude[size];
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
            Magnitude reference = Magnitude.Max(sizes[c], spread[c] * Magnitude.FromDouble(Contamination / growth));
            double tolerance = (reference.IsZero ? scale[c] : reference.Log2()) - goal.Bits;
            excess = Math.Max(excess, (local.Discretisation[c] + nonlinear[c]).Log2() - tolerance);
            unsolved = Math.Max(unsolved, (local.Unsolved[c] + local.Step.Jump[c].Radius).Log2() - tolerance);
        }

        return new StepAccuracy(excess, unsolved, Math.Log2(growth));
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

        double late = Math.Abs(rough.States[component][rough.States.Lanes * 5 / 8]);
        Magnitude before = Magnitude.FromDouble(late > 1e-4 ? late : 0, rough.States.Exponents[component]);
        return Magnitude.Max(
            Magnitude.Max(end.UpperMagnitude, before),
            Magnitude.PowerOfTwo(rough.Size(component) - Math.Max(24, bits / 2))
        );
    }
}
