using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>Gathers one mark from each origin of a coverage, in its order, into balls for all initial values.</summary>
internal sealed class MarkHull(Coverage coverage, Rational time)
{
    private Ball[] hull = [];
    private int count;
    private Rational? unbrokenSince;

    public Coverage Coverage => coverage;

    /// <summary>One ball for each component, uncertain parameters included.</summary>
    public ReadOnlySpan<Ball> Balls =>
        count == coverage.Origins.Length ? hull : throw new InvalidOperationException("A piece is missing.");

    public void Add(Mark mark)
    {
        if (mark.Origin != coverage.Origins[count] || mark.Time != time)
        {
            throw new ArgumentException("The mark belongs to another piece or time.");
        }

        Ball[] wider = mark.Balls.ToArray();
        for (int c = 0; c < hull.Length; c++)
        {
            wider[c] = Ball.Hull(wider[c], hull[c]);
        }

        hull = wider;
        unbrokenSince = count == 0 ? mark.UnbrokenSince : null;
        count++;
    }

    public CertifiedPoint ToPoint() => CertifiedPoint.Of(coverage.Problem, time, Balls.ToArray(), unbrokenSince);
}
