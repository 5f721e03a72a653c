using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The true error of one row of another solver's output.</summary>
public sealed class AuditedPoint
{
    internal AuditedPoint(Rational time, NamedValues<Ball> error, Standing standing) =>
        (Time, Error, Standing) = (time, error, standing);

    /// <summary>The row's time, exactly as it was given.</summary>
    public Rational Time { get; }

    /// <summary>For each variable, a ball around theirs − exact, for every choice of the uncertain inputs.</summary>
    public NamedValues<Ball> Error { get; }

    /// <summary>
    /// True if every error is proved to be at most the tolerance, false if one is proved to be above it, and otherwise
    /// null.
    /// </summary>
    public bool? IsWithinTolerance => Standing.IsWithin;

    /// <summary>A proved upper bound on the largest absolute error of the row.</summary>
    public Magnitude Largest => Error[Worst].UpperMagnitude;

    /// <summary>
    /// The error that decides <see cref="IsWithinTolerance"/>: the worst, measured by its own tolerance.
    /// </summary>
    internal Standing Standing { get; }

    /// <summary>The variable whose error can be largest.</summary>
    internal int Worst
    {
        get
        {
            int worst = 0;
            for (int c = 1; c < Error.Count; c++)
            {
                worst = Error[c].UpperMagnitude > Error[worst].UpperMagnitude ? c : worst;
            }

            return worst;
        }
    }
}
