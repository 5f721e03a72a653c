using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;

namespace Certode.Galerkin.Search;

/// <summary>
/// Follows a solution in unproved doubles, and carries small changes of the state across its steps. It takes no stiff step, which
/// would damp a growing mode as well as a decaying one.
/// </summary>
internal sealed class RoughMarch
{
    private const int Nodes = 16;

    // The last Legendre terms of a step aim so many bits below its scale, and its end is about twice as accurate.
    private const int AimedBits = 22;
    private const int LeastBits = 16;

    // The most octaves by which a step is longer than the last, and those by which a failed one is shortened.
    private const double MostRise = 1;
    private const double FailureFall = 1;
    private const int MostTries = 12;

    // The equations are stiff once the sweeps have failed so often with no step between whose error came within so many bits of its aim.
    private const int MostFailures = 8;
    private const int AmpleBits = 12;

    // A spiking model magnifies an error in its slow variables a millionfold, which would pass for growth.
    private const int CarriedBits = 40;

    private readonly CompiledSystem system;

    private readonly RoughSolver solver;

    private readonly ScaledLanes work;
    private double logLength;
    private int failures;

    /// <param name="system">The equations.</param>
    /// <param name="time">The start.</param>
    /// <param name="state">The state there.</param>
    /// <param name="logLength">log2 of the first length to try.</param>
    public RoughMarch(CompiledSystem system, Rational time, BigFloat[] state, double logLength)
    {
        this.system = system;
        this.logLength = logLength;

        solver = RoughSolver.Gauss(system, Nodes);
        work = new ScaledLanes(system.Dimension, Nodes);
        Time = time;
        State = state;
    }

    public Rational Time { get; private set; }

    public BigFloat[] State { get; private set; }

    /// <summary>The last step's scale.</summary>
    public long[] Scale { get; private set; } = [];

    /// <summary>About the largest size of a component over the last step.</summary>
    public Magnitude Size(int component) =>
        solver.Size(component) == ScaledLanes.Vanishing ? Magnitude.Zero : Magnitude.PowerOfTwo(solver.Size(component));

    /// <summary>Takes a step toward the stop, or returns false if none is found that is long enough.</summary>
    /// <param name="stop">The time that it must not pass.</param>
    /// <param name="shortest">log2 of the least length to try.</param>
    /// <param name="floors">For each component, the exponent of the least size that matters.</param>
    public bool TryStep(Rational stop, double shortest, long[] floors)
    {
        for (int tries = 0; tries < MostTries && logLength >= shortest && failures < MostFailures; tries++)
        {
            Rational length = Magnitude.FromLog2(logLength).ToBigFloat().Round(8, out _).ToRational();
            Rational end = stop > Time ? Rational.Min(Time + length, stop) : Rational.Max(Time - length, stop);
            var span = new StepSpan(Time, end);
            if (!solver.TrySolve(State, span, allowNewton: false, floors))
            {
                failures++;
                logLength -= FailureFall;
                continue;
            }

            solver.EvaluateJacobian();
            long[] scale = Scaling.Choose(system, solver, floors, []);
            double bits = BitsBelow(scale, solver.Series(span).Coefficients);
            logLength += Math.Min((bits - AimedBits) / Nodes, MostRise);
            if (bits >= LeastBits)
            {
                failures = bits < AimedBits + AmpleBits ? 0 : failures;
                Time = end;
                Scale = scale;
                State = End();
                return true;
            }
        }

        return false;
    }

    /// <summary>Multiplies a scaled vector by about the last step's matrix, or leaves it if that fails.</summary>
    public void Carry(double[] vector)
    {
        Linearisation linear = solver.Linearise(Scale);
        Array.Clear(work.Values);
        for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
        {
            (int row, int column) = system.JacobianEntries[entry];
            LaneMath.AddMultiple(work[row], vector[column], linear.Jacobian[entry]);
        }

        bool isSolved = linear.TrySolve(work, CarriedBits);
        for (int c = 0; isSolved && c < vector.Length; c++)
        {
            vector[c] += Integral(work[c]);
        }
    }

    // How far the last terms of U lie below the scale.
    private static double BitsBelow(long[] scale, ScaledLanes terms)
    {
        double largest = 0;
        for (int c = 0; c < scale.Length; c++)
        {
            double last = (Math.Abs(terms[c][^1]) + Math.Abs(terms[c][^2])) / (2 * Nodes);
            largest = Math.Max(largest, last * ScaledLanes.Power(terms.Exponents[c] - scale[c]));
        }

        return -Math.Log2(largest);
    }

    private BigFloat[] End()
    {
        var end = new BigFloat[State.Length];
        for (int c = 0; c < end.Length; c++)
        {
            long exponent = Math.Max(solver.Size(c), solver.Slopes.Exponents[c]);
            double change = Integral(solver.Slopes[c]) * ScaledLanes.Power(solver.Slopes.Exponents[c] - exponent);
            end[c] =
                exponent == ScaledLanes.Vanishing
                    ? default
                    : BigFloat.FromDouble(State[c].ToDouble(exponent) + change, exponent);
        }

        return end;
    }

    private double Integral(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int node = 0; node < Nodes; node++)
        {
            sum += solver.Weights[node] * values[node];
        }

        return sum;
    }
}
