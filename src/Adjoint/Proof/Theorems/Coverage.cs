using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>
/// Proved: these origins together hold every initial value of one problem (docs/internals/certificate.md, B2).
/// </summary>
internal sealed class Coverage
{
    private readonly Origin[] origins;

    /// <param name="origins">At least one origin.</param>
    /// <param name="bits">The precision to which the initial values are enclosed for the comparison.</param>
    /// <exception cref="ArgumentException">They are not shown to cover the initial values.</exception>
    public Coverage(IEnumerable<Origin> origins, int bits)
    {
        this.origins = [.. origins];
        Problem = this.origins[0].Problem;
        From = this.origins[0].Time;
        Ball[][] boxes = Array.ConvertAll(this.origins, origin => origin.Box.ToArray());
        if (
            Array.Exists(this.origins, origin => origin.Problem != Problem || origin.Time != From)
            || Tiling.Excess(boxes, this.origins[0].System.InitialValues(bits)) is not { } excess
            || !Radii.Largest(excess).IsZero
        )
        {
            throw new ArgumentException("The runs do not start from every initial value of one problem.");
        }
    }

    public Problem Problem { get; }

    public Rational From { get; }

    public ReadOnlySpan<Origin> Origins => origins;

    /// <summary>Refuses any origins but its own, in their order.</summary>
    public void Require(ReadOnlySpan<Origin> others)
    {
        if (!others.SequenceEqual(origins))
        {
            throw new ArgumentException("The runs are not those that cover the initial values.");
        }
    }
}
