using Certode.Adjoint.Proof.Expansions;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Quantities as linear functions of some numbers ξ in [−1, 1]: each lies in its centre's ball plus the sum of
/// column × ξ (docs/internals/sets.md, N12).
/// </summary>
/// <param name="Centres">One ball for each quantity.</param>
/// <param name="Columns">For each ξ, one disc for each quantity.</param>
internal sealed record LinearImage(Ball[] Centres, Disc[][] Columns)
{
    /// <summary>
    /// The initial state as a function of the inputs, with a column for each component; null if that is not finite.
    /// </summary>
    public static LinearImage? OfInitialState(CompiledSystem system, int bits)
    {
        int size = system.Dimension;
        var columns = new Disc[size][];
        for (int c = 0; c < size; c++)
        {
            columns[c] = new Disc[size];
            columns[c][c] = system.Inputs.Contains(c) ? Disc.One : Disc.Zero;
        }

        LinearImage state = new LinearImage(new Ball[size], columns).Map(system.InitialState, Ball.Zero, bits);
        return Array.TrueForAll(state.Centres, ball => ball.IsFinite) ? state : null;
    }

    /// <summary>
    /// A tape's outputs, by the mean value theorem. One that may not be analytic on the set is indeterminate.
    /// </summary>
    public LinearImage Map(Tape tape, Ball time, int bits)
    {
        Disc[] hull = [.. Centres.Select((_, c) => Disc.FromBall(Hull(c)))];
        Disc[] Along(Disc[] direction)
        {
            if (Array.TrueForAll(direction, entry => entry.IsZero))
            {
                return new Disc[tape.Outputs.Length];
            }

            Series<Disc>[] line =
            [
                .. hull.Zip(direction, (value, slope) => Series<Disc>.Polynomial(DiscAlgebra.Instance, value, slope)),
            ];
            var series = new TapeSeries<Disc>(
                tape,
                line,
                Series<Disc>.Polynomial(DiscAlgebra.Instance, Disc.FromBall(time))
            );
            return [.. tape.Outputs.Select((_, output) => series[output, 1])];
        }

        var values = new Disc[tape.Outputs.Length];
        tape.Evaluate(hull, Disc.FromBall(time), new Disc[tape.Instructions.Length], values);
        Disc[] rest = Along(Array.ConvertAll(Centres, centre => Disc.Zero.Widen(centre.Radius)));
        Disc[][] columns = Array.ConvertAll(Columns, Along);
        Ball[] centres = tape.Evaluate(
            Array.ConvertAll(Centres, centre => Ball.Exact(centre.Midpoint, bits)),
            time,
            bits
        );
        for (int index = 0; index < centres.Length; index++)
        {
            bool isAnalytic = values[index].IsFinite && Array.TrueForAll(columns, column => column[index].IsFinite);
            centres[index] = isAnalytic ? centres[index].Widen(rest[index].UpperMagnitude) : Ball.Indeterminate;
        }

        return new(centres, columns);
    }

    /// <summary>Holds the linear part of one quantity at the corner where that is greatest.</summary>
    public Disc Swing(int index) =>
        Columns.Aggregate(Disc.Zero, (sum, column) =>
            column[index].Parts.Centre < 0 ? sum - column[index] : sum + column[index]
        );

    /// <summary>Holds every value of one quantity.</summary>
    public Ball Hull(int index) => Centres[index].Widen(Swing(index).UpperMagnitude);
}
