namespace Certode.Adjoint.Search.Ranges;

/// <summary>For plots: bounds on a quantity over equal parts of a run. One that is not known is infinite.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Lower">The lower bound on each part.</param>
/// <param name="Upper">The upper bound on each part.</param>
internal sealed record Band(string Name, double[] Lower, double[] Upper)
{
    /// <summary>For an assertion, the value that the quantity is compared with.</summary>
    public double? Limit { get; init; }

    /// <summary>For a refuted assertion, the time and the value of its witness.</summary>
    public (double Time, double Value)? Witness { get; init; }
}
