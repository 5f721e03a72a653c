namespace Certode.Arbitrary.Packed;

/// <summary>A SIMD register of doubles, so that each kernel is written once for every width.</summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Width { get; }

    static abstract TSelf Broadcast(double value);

    static abstract TSelf Load(double* source);

    /// <summary>Reads 2 × <see cref="Width"/> floats.</summary>
    static abstract void LoadWidened(float* source, out TSelf lower, out TSelf upper);

    /// <summary>a × b + c, fused or not: the same wherever the product and the sum are exact.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>sum += a × b. Unlike an assignment of <see cref="MultiplyAdd"/>, this compiles to one instruction.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf a, TSelf b);

    /// <summary>
    /// The larger of a non-negative <paramref name="peak"/> and |value|, for values that are not NaN.
    /// </summary>
    static abstract TSelf Peak(TSelf peak, TSelf value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    void Store(double* target);

    TSelf Reversed();

    double Total();

    /// <summary>The largest lane, for lanes that are not NaN.</summary>
    double Largest();
}
