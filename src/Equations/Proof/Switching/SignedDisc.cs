using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The real numbers of a disc, less those of a sign that is excluded. Unlike a disc it can end exactly at zero
/// (docs/internals/switches.md, K12).
/// </summary>
internal readonly struct SignedDisc
{
    // The sine has the sign of its argument up to here.
    private const double BelowPi = 3;

    public SignedDisc(Disc range, bool isNotNegative = false, bool isNotPositive = false)
    {
        IsNotNegative = range.IsFinite && (isNotNegative || range.IsZero || range.IsPositive);
        IsNotPositive = range.IsFinite && (isNotPositive || range.IsZero || (-range).IsPositive);
        Range = IsNotNegative && IsNotPositive ? Disc.Zero : range;
    }

    public Disc Range { get; }

    public bool IsNotNegative { get; }

    public bool IsNotPositive { get; }

    /// <summary>The first output of a tape that reads the time as a variable. It has a sign only if it is analytic.</summary>
    public static SignedDisc Of(Tape tape, SignedDisc[] point)
    {
        var values = new SignedDisc[tape.Instructions.Length];
        for (int index = 0; index < values.Length; index++)
        {
            (Operation operation, int left, int right) = tape.Instructions[index];
            values[index] = operation switch
            {
                Operation.Constant => new(tape.DiscConstants[left]),
                Operation.Variable => point[left],
                Operation.Time => new(Disc.Indeterminate),
                _ => Apply(operation, values[left], values[right]),
            };
        }

        return values[tape.Outputs[0]];
    }

    public bool IsZeroOrHas(int sign) => sign > 0 ? IsNotNegative : IsNotPositive;

    private static SignedDisc Apply(Operation operation, SignedDisc x, SignedDisc y)
    {
        bool Keeps(int sign) =>
            operation switch
            {
                Operation.Add => x.IsZeroOrHas(sign) && y.IsZeroOrHas(sign),
                Operation.Subtract => x.IsZeroOrHas(sign) && y.IsZeroOrHas(-sign),
                Operation.Negate => x.IsZeroOrHas(-sign),
                Operation.Multiply => x.Range.IsZero
                    || y.Range.IsZero
                    || (x.IsNotNegative && y.IsZeroOrHas(sign))
                    || (x.IsNotPositive && y.IsZeroOrHas(-sign)),
                Operation.Square or Operation.Exp or Operation.Logistic or Operation.Softplus => sign > 0,
                Operation.Sinh or Operation.Tanh or Operation.Atan or Operation.Asin => x.IsZeroOrHas(sign),
                Operation.Sin => x.IsZeroOrHas(sign) && x.Range.UpperMagnitude < Magnitude.FromDouble(BelowPi),
                _ => false,
            };
        return x.Range.IsFinite && y.Range.IsFinite
            ? new(Arithmetic.Apply(operation, x.Range, y.Range), Keeps(1), Keeps(-1))
            : new(Disc.Indeterminate);
    }
}
