using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Decides the switches that have one setting for the whole run and all inputs, and hands on the rest.
/// </summary>
/// <param name="graph">Holds the guards.</param>
/// <param name="live">Decides the other switches. Without it they are refused.</param>
/// <param name="isSteady">Whether a component of the state keeps its initial value.</param>
/// <param name="ranges">Encloses the initial values at a precision.</param>
internal sealed class SwitchFolder(
    ExpressionGraph graph,
    ISwitchDecider? live = null,
    Predicate<int>? isSteady = null,
    Func<int, Ball[]>? ranges = null
) : ISwitchDecider
{
    private const int FirstBits = 64;
    private const int LastBits = 4096;

    public int Sign(Node guard, Expression source)
    {
        if (guard.IsNumber)
        {
            return guard.Number.Sign;
        }

        return Enclose(guard, source, range => !range.ContainsZero) is { } settled
            ? settled.Midpoint.Sign
            : Live(source).Sign(guard, source);
    }

    public BigInteger Floor(Node guard, Expression source)
    {
        if (guard.IsNumber)
        {
            return Rational.Floor(guard.Number);
        }

        return Enclose(guard, source, range => CommonFloor(range) is not null) is { } settled
            ? CommonFloor(settled)!.Value
            : Live(source).Floor(guard, source);
    }

    private static BigInteger? CommonFloor(Ball range)
    {
        if (!range.IsFinite || (!range.Midpoint.IsZero && range.Midpoint.Top > LastBits))
        {
            return null;
        }

        // A tiny midpoint can have an exponent that no fraction holds.
        BigInteger floor =
            range.Midpoint.IsZero || range.Midpoint.Top < 0
                ? Math.Min(range.Midpoint.Sign, 0)
                : Rational.Floor(range.Midpoint.ToRational());
        bool holds =
            Ball.LessOrEqual(Ball.FromRational(floor, 2 * LastBits), range) == true
            && Ball.Less(range, Ball.FromRational(floor + 1, 2 * LastBits)) == true;
        return holds ? floor : null;
    }

    private static ProblemException Refusal(Expression source, string reason)
    {
        string name = Vocabulary.NameOf(source.Kind);
        return source.Place?.Refusal(name, reason)
            ?? new($"'{name}' cannot be certified: {reason}") { IsRefusal = true };
    }

    private ISwitchDecider Live(Expression source) =>
        live ?? throw Refusal(source, "it must have one setting here, for all times and all uncertain values");

    // A range of the guard over the whole run that is narrow enough, or null.
    private Ball? Enclose(Node guard, Expression source, Predicate<Ball> settles)
    {
        if (Array.Exists(graph.Store.Below([guard], node => !node.IsConstant), Moves))
        {
            return null;
        }

        Tape tape = TapeWriter.Write(graph.Store, [guard]);
        Ball range = Ball.Zero;
        for (int bits = FirstBits; bits <= LastBits; bits *= 8)
        {
            range = tape.Evaluate(guard.IsConstant ? [] : ranges!(bits), Ball.Zero, bits)[0];
            if (settles(range))
            {
                return range;
            }
        }

        if (!guard.IsConstant)
        {
            return null;
        }

        throw Refusal(
            source,
            range.IsFinite
                ? $"its argument is a constant that {LastBits} bits cannot tell from the point where it switches"
                : "its argument is an undefined constant"
        );
    }

    private bool Moves(Node node) =>
        node.Operation == Operation.Time
        || (node.Operation == Operation.Variable && isSteady?.Invoke(node.LastVariable) != true);
}
