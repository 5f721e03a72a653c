using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>For each bound of a step, the largest share of it that the truth takes up.</summary>
internal sealed record Sharpness(
    double Matrix,
    double Growth,
    double Integral,
    double Defect,
    double Residual,
    double Range
)
{
    /// <summary>Asserts that every bound holds.</summary>
    public static Sharpness Of(CheckedStep step)
    {
        (StepBounds bounds, StepTruth truth) = (step.Bounds, step.Truth);
        int size = bounds.Next.Length;
        IEnumerable<int> components = Enumerable.Range(0, size),
            entries = Enumerable.Range(0, size * size);
        long Shift(int index) => bounds.Scale[index / size] - bounds.Scale[index % size];
        Magnitude Unscaled(double[] matrix, int index) => Magnitude.FromDouble(matrix[index], Shift(index));
        Ball Midpoint(int index) => Ball.FromDouble(bounds.StepMatrix.Midpoint[index]).ScaleByPowerOfTwo(Shift(index));

        Assert.True(
            bounds.Time.ToBall().Contains(bounds.Start) && bounds.Time.ToBall().Contains(bounds.End),
            "The time is missed."
        );
        CheckEllipses(step);
        Ball[] end = truth.State(1);
        return new(
            entries.Max(index =>
                Share(
                    "M",
                    (truth.Matrix[index] - Midpoint(index)).LowerMagnitude,
                    Unscaled(bounds.StepMatrix.Radius, index)
                )
            ),
            entries.Max(index => Share("G", truth.Growth[index], Unscaled(bounds.Growth, index))),
            entries.Max(index => Share("J", truth.Integral[index], Unscaled(bounds.GrowthIntegral, index))),
            components.Max(c =>
                Share(
                    "d + j",
                    (truth.Defect[c] + end[c] - Ball.Exact(bounds.Next[c], 128)).LowerMagnitude,
                    bounds.Discretisation[c] + bounds.Roundoff[c]
                )
            ),
            truth
                .Points.Select(truth.Residual)
                .Max(residual => components.Max(c => Share("sup|R|", residual[c].LowerMagnitude, bounds.Residual[c]))),
            truth
                .Points.Select(truth.State)
                .Max(state => components.Max(c => Share("The range", state[c], bounds.Range[c].ToBall())))
        );
    }

    // (P3, P4) At the two ends of each ellipse, where a Legendre polynomial is largest.
    private static void CheckEllipses(CheckedStep step)
    {
        (Couplings couplings, long[] scale) = (step.Field.Couplings, step.Bounds.Scale);
        foreach (EllipseBounds bounds in step.Local.Ellipses.TakeLast(2))
        {
            Ball major = Ball.Sqrt(1 + Ball.Square(Ball.FromDouble(bounds.Ellipse.Minor, 300)));
            foreach (Ball end in new[] { major, -major })
            {
                Assert.All(step.Truth.Residual(end), (residual, c) =>
                    Share("B_R", residual.LowerMagnitude, bounds.Residual[c])
                );
                for (int entry = 0; entry < couplings.Count; entry++)
                {
                    (int row, int column) = (couplings.Rows[entry], couplings.Columns[entry]);
                    Share(
                        "|A|",
                        step.Truth.Jacobian(row, column, end).LowerMagnitude,
                        Magnitude.FromDouble(bounds.Jacobian[entry], scale[row] - scale[column])
                    );
                }
            }
        }
    }

    private static double Share(string name, Ball truth, Ball enclosure) =>
        Share(name, (truth - Ball.Exact(enclosure.Midpoint, 128)).LowerMagnitude, enclosure.Radius);

    private static double Share(string name, Magnitude truth, Magnitude bound)
    {
        Assert.True(bound.IsFinite && truth <= bound, $"Missed: {name} needs {truth}, but has {bound}.");
        return truth.IsZero ? 0 : (truth / bound).ToDouble();
    }
}
