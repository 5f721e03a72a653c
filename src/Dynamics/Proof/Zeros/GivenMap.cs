namespace Certode.Dynamics.Proof;

/// <summary>A map that a user encloses.</summary>
internal sealed class GivenMap(Func<BallVector, BallVector?> function, Func<BallVector, BallMatrix?> derivative) : IMap
{
    public BallVector Value(BallVector box)
    {
        BallVector value = function(box) ?? BallVector.Indeterminate(box.Count);
        return value.Count == box.Count
            ? value
            : throw new ArgumentException($"The function has {value.Count} values for {box.Count} unknowns.");
    }

    public BallMatrix Derivative(BallVector box)
    {
        BallMatrix matrix = derivative(box) ?? BallMatrix.Indeterminate(box.Count, box.Count);
        return matrix.Rows == box.Count && matrix.Columns == box.Count
            ? matrix
            : throw new ArgumentException(
                $"The derivative is {matrix.Rows} × {matrix.Columns} for {box.Count} unknowns."
            );
    }
}
