using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Galerkin.Proof.Evaluation;

/// <summary>
/// Encloses a tape's outputs at all nodes in pairs of doubles, where functions cost a tenth of what they do in limbs
/// (docs/internals/lanes.md, L6). It owns scratch, so it serves one thread.
/// </summary>
internal sealed class PairEvaluator(Tape tape, int count) : LaneProgram<PairLanes>(tape)
{
    /// <summary>These limbs serve a state of up to 85 bits, and the functions on pairs keep more than 90.</summary>
    public const int MostLimbs = 6;

    /// <summary>Beyond this power of the radix no lane is of ordinary size.</summary>
    private const int LargestTop = 16;

    private const int LimbsRead = 6;

    private readonly Tape tape = tape;
    private readonly int stride = Simd.Pad(count);
    private readonly double[] highs = new double[tape.Outputs.Length * Simd.Pad(count)];
    private readonly double[] lows = new double[tape.Outputs.Length * Simd.Pad(count)];
    private readonly double[] radii = new double[tape.Outputs.Length * Simd.Pad(count)];

    /// <summary>
    /// Not a polynomial, whose short values stay exact in limbs; nor an angle, which has no form on lanes.
    /// </summary>
    public static bool Suits(Tape tape) =>
        Array.Exists(tape.Instructions, instruction => instruction.Operation > Operation.Square)
        && !Array.Exists(tape.Instructions, instruction =>
            instruction.Operation is >= Operation.Asin and <= Operation.Atan2
        );

    /// <summary>
    /// Sets the outputs, keeping so many limbs; or returns false if a lane was lost, having set some.
    /// </summary>
    public bool TryEvaluate(ReadOnlySpan<PackedVector> state, PackedVector? time, PackedVector[] outputs, int limbs)
    {
        for (int first = 0; first < count; first += Lanes)
        {
            int lanes = Math.Min(Lanes, count - first);
            foreach (int index in Inputs)
            {
                (Operation operation, int component, _) = tape.Instructions[index];
                PackedVector? source = operation == Operation.Time ? time : state[component];
                if (source is null || Math.Abs(source.Top) > LargestTop)
                {
                    return false;
                }

                Load(source, first, lanes, Row(index));
            }

            Run(lanes);
            Store(first, lanes);
        }

        for (int k = 0; k < outputs.Length; k++)
        {
            double radius = LaneMath.Peak(radii.AsSpan(k * stride, count));
            if (!double.IsFinite(radius))
            {
                return false;
            }

            outputs[k].SetPairs(highs.AsSpan(k * stride, count), lows.AsSpan(k * stride, count), limbs);
            outputs[k].Widen(Magnitude.FromDouble(radius));
        }

        return true;
    }

    [MethodImpl(Simd.Kernel)]
    private static void Load(PackedVector source, int first, int lanes, Span<PairLanes> row)
    {
        source.LimbsWithin(source.Top, LimbsRead, out Magnitude error);
        Vector<double> radius = Vector.Create(error.ToDouble());
        for (int k = 0; k * Vector<double>.Count < lanes; k++)
        {
            int lane = first + k * Vector<double>.Count;
            PairLanes leading = PairLanes.FromSum(TwoLimbs(source, 0, lane), TwoLimbs(source, 2, lane), radius);
            row[k] = leading + PairLanes.Exact(TwoLimbs(source, 4, lane));
        }
    }

    /// <summary>The value of this limb and the next, which a double holds exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> TwoLimbs(PackedVector source, int limb, int lane)
    {
        Vector<double> upper = limb < source.Limbs ? new(source.Digits(limb)[lane..]) : default;
        Vector<double> lower = limb + 1 < source.Limbs ? new(source.Digits(limb + 1)[lane..]) : default;
        Vector<double> unit = Lane.PowerOfTwo(Vector.Create((source.Top - limb - 1) * PackedVector.LimbBits));
        return (upper * PackedVector.Radix + lower) * unit;
    }

    [MethodImpl(Simd.Kernel)]
    private void Store(int first, int lanes)
    {
        for (int output = 0; output < tape.Outputs.Length; output++)
        {
            Span<PairLanes> row = Row(tape.Outputs[output]);
            for (int k = 0; k * Vector<double>.Count < lanes; k++)
            {
                int place = output * stride + first + k * Vector<double>.Count;
                row[k].Leading.CopyTo(highs, place);
                row[k].Low.CopyTo(lows, place);
                row[k].Radius.CopyTo(radii, place);
            }
        }
    }
}
