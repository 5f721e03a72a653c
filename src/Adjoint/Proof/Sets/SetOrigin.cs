using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// Where a polynomial set starts: a problem, a time, and a cell of its inputs. An input is a number in [−1, 1] that
/// says how far one uncertain value lies from its centre, as a share of its radius.
/// </summary>
internal sealed class SetOrigin
{
    private readonly Interval[] cell;

    /// <param name="problem">The problem.</param>
    /// <param name="time">The time of its initial values.</param>
    /// <param name="cell">The range of each input, in the order of <see cref="CompiledSystem.Inputs"/>.</param>
    /// <param name="monomials">The terms that the set keeps.</param>
    public SetOrigin(Problem problem, Rational time, ReadOnlySpan<Interval> cell, Monomials monomials)
    {
        this.cell = cell.ToArray();
        Problem = problem;
        System = problem.Frame();
        Time = time;
        Space = new(monomials, monomials.Degree, HasTime: false);
        if (
            cell.Length != System.Inputs.Length
            || cell.Length != monomials.Variables
            || monomials.Degree < 1
            || !Array.TrueForAll(this.cell, IsHalved)
        )
        {
            throw new ArgumentException("A cell needs one part of [-1, 1] for each input.");
        }
    }

    public Problem Problem { get; }

    /// <summary>The names, initial values and auxiliary quantities. Each set has its own slopes.</summary>
    public CompiledSystem System { get; }

    public Rational Time { get; }

    public ModelSpace Space { get; }

    public ReadOnlySpan<Interval> Cell => cell;

    /// <summary>The inputs at a place ξ of the cell.</summary>
    public Rational[] InputsAt(double[] place) =>
        [
            .. cell.Select(
                (range, input) =>
                    Rational.FromDouble(range.Midpoint)
                    + Rational.FromDouble(range.Radius) * Rational.FromDouble(place[input])
            ),
        ];

    /// <summary>N7: the initial state as a function of ξ, which keeps the links between its components.</summary>
    public TaylorModel[] InitialState()
    {
        TaylorModel[] deviations = [.. Enumerable.Repeat(Space.Constant(0), System.Dimension)];
        for (int input = 0; input < cell.Length; input++)
        {
            double[] line = new double[Space.Length(1)];
            line[0] = cell[input].Midpoint;
            line[input + 1] = cell[input].Radius;
            deviations[System.Inputs[input]] = TaylorModel.Of(Space, line);
        }

        TaylorModel[] state = System.InitialState.Evaluate(deviations, Space.Constant(0));
        for (int c = 0; c < state.Length; c++)
        {
            state[c] = state[c].IsFinite
                ? state[c]
                : Space.Constant(Disc.FromBall(System.InitialValues(CompiledSystem.CheckBits)[c]));
        }

        return state;
    }

    // Then the midpoint and the radius are exact, so every place of the cell is a choice of the inputs.
    private static bool IsHalved(Interval range) =>
        range.Lower >= -1
        && range.Upper <= 1
        && double.IsInteger(Math.ScaleB(range.Lower, 40))
        && double.IsInteger(Math.ScaleB(range.Upper, 40));
}
