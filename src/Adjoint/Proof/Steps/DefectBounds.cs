using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Bounds on the error that one step makes by itself (docs/internals/proof.md, P9 to P11).</summary>
/// <param name="Discretisation">The part of |d| that exact stage equations would leave.</param>
/// <param name="Unsolved">The part of |d| that is due to the discrete residual.</param>
/// <param name="Residual">At least sup|R|.</param>
/// <param name="IsOfFullOrder">Whether Galerkin orthogonality gave the better bound, as it does unless the step is stiff.</param>
[KernelOnly]
internal sealed record DefectBounds(
    Magnitude[] Discretisation,
    Magnitude[] Unsolved,
    Magnitude[] Residual,
    bool IsOfFullOrder
)
{
    public static DefectBounds From(Step step, StepField field, GrowthBounds growth, BoundsPlan plan)
    {
        int size = step.Residual.Length;
        Magnitude lebesgue = Magnitude.FromDouble(step.Tables.LebesgueBound);
        Magnitude[] between = InterpolationError(step.Tables.Method.NodeCount, lebesgue, field, plan.Ellipses);
        Magnitude[] atNodes = new Magnitude[size],
            weighted = new Magnitude[size],
            residual = new Magnitude[size];
        for (int c = 0; c < size; c++)
        {
            atNodes[c] = lebesgue * step.Residual[c];
            residual[c] = atNodes[c] + between[c];
            weighted[c] = step.Residual[c].ScaleByPowerOfTwo(1);
        }

        // (P11) |d| ≤ J sup|R| holds too, and each component takes the better pair.
        Magnitude[] discretisation = Radii.Apply(growth.Integral, field.Scale, between),
            unsolved = Radii.Apply(growth.Integral, field.Scale, atNodes);
        bool isOfFullOrder = false;
        if (QuadratureError(step.Tables.Method, field, [.. plan.Rings]) is { } error)
        {
            Magnitude[] rule = Radii.Apply(growth.Growth, field.Scale, error),
                sum = Radii.Apply(growth.Growth, field.Scale, weighted);
            for (int c = 0; c < size; c++)
            {
                if (rule[c] + sum[c] < discretisation[c] + unsolved[c])
                {
                    (discretisation[c], unsolved[c], isOfFullOrder) = (rule[c], sum[c], true);
                }
            }
        }

        return new DefectBounds(discretisation, unsolved, residual, isOfFullOrder);
    }

    /// <summary>(P9) How far R can lie from its interpolant.</summary>
    private static Magnitude[] InterpolationError(
        int nodes,
        Magnitude lebesgue,
        StepField field,
        IReadOnlyList<Ellipse> ellipses
    )
    {
        int size = field.Couplings.Size;
        var error = new Magnitude[size];
        Array.Fill(error, Magnitude.Infinity);
        foreach (Ellipse ellipse in ellipses)
        {
            if (field.Bound(ellipse, withJacobian: false) is not { } bounds)
            {
                continue;
            }

            Magnitude factor = (Magnitude.One + lebesgue).ScaleByPowerOfTwo(1) * bounds.Ellipse.Tail(nodes, 1);
            for (int c = 0; c < size; c++)
            {
                error[c] = Magnitude.Min(error[c], factor * bounds.Residual[c]);
            }
        }

        return error;
    }

    /// <summary>(P10) The rule's error on ΦR, but for the factor G.</summary>
    private static Magnitude[]? QuadratureError(Method method, StepField field, Ring[] nested)
    {
        if (nested.Length == 0 || field.Bound(nested[^1].Ellipse, withJacobian: true) is not { } outermost)
        {
            return null;
        }

        Magnitude[] error = Rescaling.Down(outermost.Residual, field.Scale);
        if (!PathGrowth.TryApply(field, nested, error))
        {
            return null;
        }

        Magnitude factor =
            Magnitude.FromDouble(16)
            / Magnitude.FromDouble(3)
            * nested[^1].Ellipse.Tail(method.Order, method.IsSymmetric ? 2 : 1);
        for (int c = 0; c < error.Length; c++)
        {
            error[c] *= factor;
        }

        return Rescaling.Up(error, field.Scale);
    }
}
