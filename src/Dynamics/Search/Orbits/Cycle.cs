using Certode.Arbitrary;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Search;

/// <summary>What seems to be a periodic solution.</summary>
/// <param name="State">A point of it.</param>
/// <param name="Period">Its period.</param>
/// <param name="Return">About the matrix whose eigenvalues are its multipliers.</param>
/// <param name="Scale">A typical size of each variable.</param>
internal sealed record Cycle(double[] State, double Period, BallMatrix Return, double[] Scale)
{
    /// <summary>A multiplier this near to 1 cannot be told from it in doubles.</summary>
    public const double Degeneracy = 1e-6;

    public bool SeemsDegenerate =>
        Elimination.Approximate(Return - BallMatrix.Identity(Return.Rows), BallMatrix.Identity(Return.Rows))
            is not { } inverse
        || Largest(inverse) > Magnitude.FromDouble(1 / Degeneracy);

    public bool SeemsToAttract
    {
        get
        {
            const int Squarings = 24;
            BallMatrix power = Return.Midpoint;
            for (int round = 0; round < Squarings; round++)
            {
                power = (power * power).Midpoint;
            }

            return Largest(power) < Magnitude.PowerOfTwo(-8);
        }
    }

    private static Magnitude Largest(BallMatrix matrix) =>
        Enumerable
            .Range(0, matrix.Rows)
            .SelectMany(matrix.Row)
            .Select(entry => entry.UpperMagnitude)
            .DefaultIfEmpty()
            .Max();
}
