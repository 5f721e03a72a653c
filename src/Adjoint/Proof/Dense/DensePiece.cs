using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Proof.Dense;

/// <summary>
/// A step's polynomial U to full precision, with the radius around it in which the solutions from an origin stay
/// (docs/internals/dense-and-signed.md, E2). Its registers are costly to make, so it is loaded again and again.
/// </summary>
internal sealed class DensePiece
{
    // For each component, the Legendre coefficients of U − U(−1).
    private PackedVector[][] coefficients = [];
    private Origin? origin;
    private Step? step;
    private Magnitude[] radius = [];
    private int limbs;
    private Rational? resetTime;

    public StepSpan Span => step!.Span;

    /// <summary>Takes the last step of a path, which must have just been solved at the transform's nodes.</summary>
    public void Load(ProvedPath path, GaussTransform transform)
    {
        step = null;
        Step source = path.Last?.Source ?? throw new ArgumentException("The path's last step has no polynomial.");
        if (source.Tables.Method != new Method(MethodFamily.ContinuousGauss, transform.Nodes))
        {
            throw new ArgumentException("The step has other nodes than the transform.");
        }

        PackedVector[] slopes = source.Slopes;
        if (coefficients.Length != slopes.Length || coefficients[0].Length != transform.Nodes + 1)
        {
            coefficients = Array.ConvertAll(slopes, _ => PackedVector.Registers(transform.Nodes + 1, 1));
        }

        for (int c = 0; c < slopes.Length; c++)
        {
            transform.Integrate(slopes[c], coefficients[c]);
        }

        origin = path.Origin;
        resetTime = path.ResetTime;
        radius = path.Radius.ToArray();
        limbs = transform.Limbs;
        step = source;
    }

    /// <summary>Encloses the solutions at some times of the step, at most as many as the sum has lanes.</summary>
    public void Enclose(ReadOnlySpan<Rational> times, LegendreSum sum, int bits, Span<Mark?> marks)
    {
        int working = (limbs + 1) * PackedVector.LimbBits;
        var positions = new Ball[sum.Lanes];
        var states = new Ball[times.Length][];
        for (int lane = 0; lane < times.Length; lane++)
        {
            ArgumentOutOfRangeException.ThrowIfEqual(times[lane], resetTime);
            Rational position = (times[lane] - Span.Middle) / Span.Half;
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Rational.Abs(position), Rational.One);
            positions[lane] = Ball.FromRational(position, working);
            states[lane] = new Ball[radius.Length];
        }

        sum.MoveTo(positions, limbs + 1);
        for (int c = 0; c < radius.Length; c++)
        {
            PackedVector change = sum.Evaluate(coefficients[c], limbs + 1);
            var start = new Ball(step!.State[c], radius[c], bits);
            for (int lane = 0; lane < times.Length; lane++)
            {
                states[lane][c] = start + change.Lane(lane, bits);
            }
        }

        for (int lane = 0; lane < times.Length; lane++)
        {
            marks[lane] = new Mark(origin!, times[lane], states[lane]);
        }
    }
}
