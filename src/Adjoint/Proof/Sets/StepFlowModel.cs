using Certode.Adjoint.Proof.Models;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>The matrix Y(s) that carries a set's zonotope over one step. It is any polynomial with Y(0) = I.</summary>
internal sealed class StepFlowModel
{
    private readonly TaylorModel[] entries;

    public StepFlowModel(ModelSpace space, int size, double[][] guess)
    {
        Space = space;
        Size = size;
        entries = new TaylorModel[size * size];
        for (int index = 0; index < entries.Length; index++)
        {
            double[] coefficients = guess[index][..space.Orders];
            coefficients[0] = index / size == index % size ? 1 : 0;
            entries[index] = TaylorModel.Of(space, coefficients);
        }
    }

    public ModelSpace Space { get; }

    public int Size { get; }

    public TaylorModel this[int row, int column] => entries[row * Size + column];

    public IntervalMatrix At(Interval time)
    {
        TaylorModel[] values = Array.ConvertAll(entries, entry => entry.At(time));
        return new(
            Size,
            Array.ConvertAll(values, value => value.Centre),
            Array.ConvertAll(values, value => value.Remainder)
        );
    }

    /// <summary>N9: at least |Y(s) v| for each s and each member v, from the chord between s = 0 and s = 1.</summary>
    public double[] Carry(Zonotope start)
    {
        double[] bends = new double[entries.Length];
        for (int index = 0; index < entries.Length; index++)
        {
            for (int order = 2; order < Space.Orders; order++)
            {
                double sag = Math.Min(1, (order - 1) / 4.0);
                bends[index] = Up.Sum(bends[index], Up.Product(sag, entries[index].Coefficients[order]));
            }
        }

        Zonotope end = start.Map(At(Interval.One), new double[Size]);
        double[] bound = UpperBound.Apply(Size, bends, start.Hull);
        for (int row = 0; row < Size; row++)
        {
            bound[row] = Up.Sum(bound[row], Math.Max(start.Hull[row], end.Hull[row]));
        }

        return bound;
    }
}
