using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Switching;

/// <summary>Encloses formulas with switches at a point or on a box (docs/internals/switches.md, K2).</summary>
internal static class PointValues
{
    /// <summary>The hull over every branch that may be taken. It is indeterminate if one may be undefined.</summary>
    /// <param name="formulas">Those of the problem.</param>
    /// <param name="formula">A formula of the problem's names.</param>
    /// <param name="state">One ball for each component.</param>
    /// <param name="time">Encloses the time.</param>
    /// <param name="exactTime">The time, if it is known exactly.</param>
    /// <param name="bits">The working precision.</param>
    /// <param name="isSlope">Whether only the points count at which its real powers are defined.</param>
    public static Ball Enclose(
        Formulas formulas,
        Expression formula,
        ReadOnlySpan<Ball> state,
        Ball time,
        Rational? exactTime,
        int bits,
        bool isSlope = false
    )
    {
        var powers = new PowerRanges(formulas, [.. state, time], bits, isSlope);
        var values = new Node?[state.Length + 1];
        values[^1] = exactTime is { } exact ? formulas.Graph.Number(exact) : formulas.Time;
        var known = new Substitution(formulas.Graph, values);
        Ball Value(Node node) => formulas.TapeOf(node).Evaluate(powers.Point, Ball.Indeterminate, bits)[0];
        int? Decided(Node form, GuardSource source) =>
            Value(form) switch
            {
                { IsFinite: false } => throw new Impasse(
                    $"the argument of {source} may be undefined",
                    isCertain: false
                ),
                { IsZero: true } => 0,
                { ContainsZero: false } value => value.Midpoint.Sign,
                _ => null,
            };

        try
        {
            formulas.Graph.Store.RenewLimits();
            return Branches
                .Of(formulas, known, Decided, Value, powers, lowering => known.Of(lowering.Lower(formula)))
                ?.Select(branch => Value(branch.Result))
                .Aggregate(Ball.Hull)
                ?? Ball.Indeterminate;
        }
        catch (Exception failure) when (failure is Impasse or ProblemException { IsRefusal: true })
        {
            return Ball.Indeterminate;
        }
    }

    /// <summary>The auxiliary quantities of a problem.</summary>
    public static Ball[] Auxiliaries(Problem problem, Ball[] state, Ball time, Rational? exactTime, int bits)
    {
        Ball[] values = problem.Frame().Auxiliaries.Evaluate(state, time, bits);
        Formulas? formulas = null;
        for (int index = 0; index < values.Length; index++)
        {
            // A switch that does not fold, or a real power of zero, has left the quantity undefined.
            Expression formula = problem.AuxiliaryDefinitions[index].Formula;
            if (!values[index].IsFinite && (formula.HasSwitch || problem.HasSwitch || HasPower(formula)))
            {
                values[index] = Enclose(formulas ??= new(problem), formula, state, time, exactTime, bits);
            }
        }

        return values;
    }

    private static bool HasPower(Expression formula) =>
        Expression.Parts([formula]).Exists(part => part.Form == Form.Power);
}
