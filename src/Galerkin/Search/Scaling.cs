using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Search;

/// <summary>Chooses the powers of two by which the variables are divided, so that doubles can hold a step's matrices.</summary>
internal static class Scaling
{
    // A variable counts as no smaller than 2^-6 of what another one drives it by within the step.
    private const int Drive = 6;

    // A scale that follows every wiggle turns the frames of the tube for nothing, and one that lags far wraps them when it jumps.
    private const int Hysteresis = 2;

    /// <summary>The scale for a step that the solver has just solved and differentiated.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="solver">Holds the step.</param>
    /// <param name="floors">The least exponent of each variable.</param>
    /// <param name="previous">The scale of the step before; may be empty.</param>
    public static long[] Choose(CompiledSystem system, RoughSolver solver, long[] floors, long[] previous)
    {
        long[] scale = new long[system.Dimension];
        for (int c = 0; c < scale.Length; c++)
        {
            scale[c] = Math.Max(solver.Size(c), floors[c]);
        }

        Balance(system, solver, scale);
        bool isSettled = previous.Length == scale.Length;
        for (int c = 0; isSettled && c < scale.Length; c++)
        {
            isSettled = Math.Abs(scale[c] - previous[c]) <= Hysteresis;
        }

        return isSettled ? previous : scale;
    }

    /// <summary>Raises the scale of variables that others drive, and gives one to those that rest at zero.</summary>
    public static void Balance(CompiledSystem system, RoughSolver solver, long[] scale)
    {
        var entries = system.JacobianEntries;
        long[] couplings = new long[entries.Length],
            damping = new long[scale.Length];
        for (int entry = 0; entry < entries.Length; entry++)
        {
            couplings[entry] = solver.Coupling(entry);
            if (entries[entry].Row == entries[entry].Column)
            {
                damping[entries[entry].Row] = Math.Max(0, couplings[entry]);
            }
        }

        // A cycle of strong couplings would raise the scale for ever, so only chains are followed to their end.
        for (int pass = 0, rounds = 2; pass < rounds; pass++)
        {
            for (int entry = 0; entry < entries.Length; entry++)
            {
                (int row, int column) = entries[entry];
                long driven = scale[column] + couplings[entry] - damping[row] - Drive;
                if (driven > scale[row] && !IsVanishing(driven))
                {
                    rounds = driven > scale[row] + 64 ? Math.Min(pass + 2, scale.Length + 1) : rounds;
                    scale[row] = driven;
                }
            }
        }

        long largest = ScaledLanes.Vanishing;
        foreach (long exponent in scale)
        {
            largest = Math.Max(largest, exponent);
        }

        long[] resting = new long[scale.Length];
        Array.Fill(resting, IsVanishing(largest) ? 0 : largest);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            (int row, int column) = entries[entry];
            if (!IsVanishing(scale[row]) && !IsVanishing(couplings[entry]))
            {
                resting[column] = Math.Min(resting[column], scale[row] + damping[row] - couplings[entry]);
            }
        }

        for (int c = 0; c < scale.Length; c++)
        {
            scale[c] = IsVanishing(scale[c]) ? resting[c] : scale[c];
        }
    }

    private static bool IsVanishing(long exponent) => exponent < ScaledLanes.Vanishing / 2;
}
