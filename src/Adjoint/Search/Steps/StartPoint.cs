using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>What the equations say at a step's start alone: a first time scale, and why no step may be possible.</summary>
internal sealed class StartPoint
{
    // The Jacobian is scaled down until its entries fit these bits, so that powers of it fit a double.
    private const int EntryBits = 100;
    private const double LargestEntry = 1e31;
    private const int MostScaling = 100_000;

    // An obstacle within so many doublings of the shortest step is to blame for it.
    private const int MostDoublings = 10;

    // A solution changes too fast if the shortest step moves it by more than 2^-12 of its size.
    private const int NoticeableChangeBits = 12;

    private readonly CompiledSystem system;
    private readonly Disc[] state;
    private readonly Disc time;

    public StartPoint(CompiledSystem system, MarchState from)
    {
        this.system = system;
        state = new Disc[from.State.Length];
        for (int c = 0; c < state.Length; c++)
        {
            state[c] = Disc.FromBall(Ball.Exact(from.State[c], 64));
        }

        time = Disc.FromBall(Ball.FromRational(from.Time, 64));
    }

    /// <summary>The operation that fails at the point itself, if one does.</summary>
    public string? Obstacle => system.Slopes.Obstacle(state, time);

    /// <summary>log2 of the time in which the linearised equations change the state by its own size, and at most 0.</summary>
    public double TimeScale(Couplings couplings)
    {
        Disc[] entries = Evaluate(system.Jacobian);
        double[] sizes = new double[entries.Length];
        long largest = 0;
        foreach (Disc entry in entries)
        {
            largest = entry.IsFinite ? Math.Max(largest, entry.UpperMagnitude.Exponent) : largest;
        }

        long unit = Math.Clamp(largest - EntryBits, 0, MostScaling);
        for (int entry = 0; entry < sizes.Length; entry++)
        {
            sizes[entry] = Math.Min(entries[entry].UpperMagnitude.ToDouble(unit), LargestEntry);
        }

        return -Math.Max(0, Math.Log2(Spectrum.Rate(couplings, sizes)) + unit);
    }

    /// <summary>A clause on why a step of this length, the shortest allowed, was of no use.</summary>
    public string Explain(Rational length, bool wasBounded)
    {
        if (Obstacle is { } here)
        {
            return here;
        }

        Disc[] slopes = Evaluate(system.Slopes),
            range = new Disc[state.Length];
        for (int doublings = 0; doublings <= MostDoublings; doublings++)
        {
            Magnitude span = Magnitude.FromLog2(StepLength.Log2(length) + doublings);
            for (int c = 0; c < range.Length; c++)
            {
                range[c] = state[c].Widen(span * slopes[c].UpperMagnitude);
            }

            if (system.Slopes.Obstacle(range, time.Widen(span)) is { } obstacle)
            {
                return obstacle;
            }
        }

        Magnitude largest = Magnitude.Zero,
            fastest = Magnitude.Zero;
        for (int c = 0; c < state.Length; c++)
        {
            (largest, fastest) = (
                Magnitude.Max(largest, state[c].UpperMagnitude),
                Magnitude.Max(fastest, slopes[c].UpperMagnitude)
            );
        }

        return fastest.Log2() + StepLength.Log2(length) > largest.Log2() - NoticeableChangeBits || !wasBounded
            ? "the solution changes too fast for the shortest step allowed, and may blow up"
            : "the accuracy asked needs shorter steps than are allowed";
    }

    private Disc[] Evaluate(Tape tape)
    {
        var outputs = new Disc[tape.Outputs.Length];
        tape.Evaluate(state, time, new Disc[tape.Instructions.Length], outputs);
        return outputs;
    }
}
