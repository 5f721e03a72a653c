namespace Certode.Adjoint.Proof.Runs;

/// <summary>Proposes the frame in which a set of errors is held next. Any matrix is sound (T5).</summary>
internal interface IFrameGuide
{
    /// <param name="size">The dimension.</param>
    /// <param name="image">A copy of the old axes' images, as columns.</param>
    /// <param name="weights">The binary exponent of the set's extent along each of them.</param>
    /// <returns>The new axes as rows, best orthonormal.</returns>
    double[] Propose(int size, double[] image, long[] weights);
}
