using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// Encloses a tape's outputs on complex discs at many points, several times faster than one at a time and with the same
/// promise: a finite output is analytic there. It does not allocate, and serves one thread.
/// </summary>
internal sealed class DiscBatch(Tape tape) : LaneProgram<DiscLanes>(tape)
{
    private readonly Tape tape = tape;
    private readonly Disc[] scratch = new Disc[tape.Instructions.Length];

    /// <param name="states">The state at each point, one after another.</param>
    /// <param name="times">The time at each point.</param>
    /// <param name="outputs">Receives the outputs at each point, one after another.</param>
    [MethodImpl(Simd.Kernel)]
    public void Evaluate(ReadOnlySpan<Disc> states, ReadOnlySpan<Disc> times, Span<Disc> outputs)
    {
        int dimension = times.IsEmpty ? 0 : states.Length / times.Length;
        int count = tape.Outputs.Length;
        for (int first = 0; first < times.Length; first += Lanes)
        {
            int lanes = Math.Min(Lanes, times.Length - first);
            Load(states[(first * dimension)..], dimension, times.Slice(first, lanes));
            Run(lanes);
            for (int lane = 0; lane < lanes; lane++)
            {
                int point = first + lane;
                Span<Disc> results = outputs.Slice(point * count, count);
                if (!TryRead(lane, results))
                {
                    tape.Evaluate(states.Slice(point * dimension, dimension), times[point], scratch, results);
                }
            }
        }
    }

    [MethodImpl(Simd.Kernel)]
    protected override void Recover(
        Operation operation,
        Span<DiscLanes> result,
        Span<DiscLanes> x,
        Span<DiscLanes> y,
        int lanes
    )
    {
        for (int k = 0; k < result.Length; k++)
        {
            if (Vector.EqualsAll(result[k].Radius, result[k].Radius))
            {
                continue;
            }

            int end = Math.Min(lanes, (k + 1) * Vector<double>.Count);
            for (int lane = k * Vector<double>.Count; lane < end; lane++)
            {
                RecoverLane(operation, result, x, y, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RecoverLane(
        Operation operation,
        Span<DiscLanes> result,
        Span<DiscLanes> x,
        Span<DiscLanes> y,
        int lane
    )
    {
        if (!DiscLanes.Read(result, lane).IsFinite)
        {
            Disc value = Arithmetic.Apply(operation, DiscLanes.Read(x, lane), DiscLanes.Read(y, lane));
            DiscLanes.Write(result, lane, value);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private void Load(ReadOnlySpan<Disc> states, int dimension, ReadOnlySpan<Disc> times)
    {
        foreach (int index in Inputs)
        {
            (Operation operation, int component, _) = tape.Instructions[index];
            Span<DiscLanes> row = Row(index);
            for (int lane = 0; lane < times.Length; lane++)
            {
                DiscLanes.Write(
                    row,
                    lane,
                    operation == Operation.Time ? times[lane] : states[lane * dimension + component]
                );
            }
        }
    }

    [MethodImpl(Simd.Kernel)]
    private bool TryRead(int lane, Span<Disc> results)
    {
        int[] outputs = tape.Outputs;
        for (int k = 0; k < outputs.Length; k++)
        {
            results[k] = DiscLanes.Read(Row(outputs[k]), lane);
            if (!results[k].IsFinite)
            {
                return false;
            }
        }

        return true;
    }
}
