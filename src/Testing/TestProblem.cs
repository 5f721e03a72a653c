using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;
using MathNet.Numerics.LinearAlgebra;

namespace Certode.Testing;

/// <summary>
/// A problem in the form that a solver in doubles needs, with its proved solution. Threads may share it.
/// </summary>
public sealed class TestProblem
{
    private const int Digits = 25;
    private const int Bits = 128;

    private readonly CompiledSystem system;
    private readonly Ball[] initialValues;
    private readonly Lazy<IReadOnlyList<Ball>> solution;

    internal TestProblem(Problem problem, IRecipe recipe, Func<Ball[]>? formula = null)
    {
        Problem = problem;
        Recipe = recipe;
        system = problem.Compile();
        initialValues = system.InitialValues(Bits);
        solution = new(() => formula is null ? Certify() : Array.AsReadOnly(formula()));
        StartTime = problem.StartTime.ToDouble();
        EndTime = problem.EndTime!.Value.ToDouble();
    }

    /// <summary>The exact equations, initial values and times.</summary>
    public Problem Problem { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension => system.Dimension;

    /// <summary>The time of the initial values.</summary>
    public double StartTime { get; }

    /// <summary>The time to solve to.</summary>
    public double EndTime { get; }

    /// <summary>Balls that hold the exact solution at the end, to about 25 digits.</summary>
    /// <exception cref="InvalidOperationException">The solution cannot be proved that far.</exception>
    public IReadOnlyList<Ball> Solution => solution.Value;

    internal IRecipe Recipe { get; }

    /// <summary>One of your own problems. The solution is proved on first use.</summary>
    /// <param name="problem">A problem without uncertain inputs.</param>
    /// <param name="to">The end time; the problem's own by default.</param>
    /// <exception cref="ArgumentException">An input is uncertain, or there is no end time.</exception>
    public static TestProblem From(Problem problem, Rational? to = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Rational end = to
            ?? problem.EndTime
            ?? throw new ArgumentException($"{problem.Name} has no end time, so one must be given.", nameof(to));
        if (problem.IsSwitched)
        {
            throw new ArgumentException(
                $"{problem.Name} has switches or resets, and a test problem must be smooth. Audit the solver's output instead.",
                nameof(problem)
            );
        }

        return problem.Compile().HasUncertainty
            ? throw new ArgumentException(
                $"{problem.Name} has uncertain inputs, so it has no single solution to compare with.",
                nameof(problem)
            )
            : new GivenProblem(problem, end - problem.StartTime).Build();
    }

    /// <summary>
    /// A new array of the initial values, rounded to doubles. For a generated problem they are exact.
    /// </summary>
    public double[] InitialValues() => Array.ConvertAll(initialValues, value => value.ToDouble());

    /// <summary>The right-hand side f(t, u) in plain doubles, as a new array.</summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    public double[] Slopes(double time, double[] state) => Evaluate(system.Slopes, time, state);

    /// <summary>The right-hand side f(t, u) in the form that MathNet's solvers take.</summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    public Vector<double> Slopes(double time, Vector<double> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return Vector<double>.Build.Dense(Slopes(time, state.AsArray() ?? state.ToArray()));
    }

    /// <summary>For implicit solvers: the derivative of slope i by variable j, at [i, j], in plain doubles.</summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    public double[,] Jacobian(double time, double[] state)
    {
        double[] values = Evaluate(system.Jacobian, time, state);
        var matrix = new double[Dimension, Dimension];
        for (int entry = 0; entry < values.Length; entry++)
        {
            matrix[system.JacobianEntries[entry].Row, system.JacobianEntries[entry].Column] = values[entry];
        }

        return matrix;
    }

    /// <summary>
    /// Balls around (yours − exact) at the end. A value that is not finite gives an indeterminate ball.
    /// </summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    /// <exception cref="InvalidOperationException">The solution cannot be proved that far.</exception>
    public IReadOnlyList<Ball> ErrorOf(IEnumerable<double> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        double[] values = [.. state];
        CheckLength(values);
        return
        [
            .. values.Select(
                (value, index) =>
                    double.IsFinite(value) ? Ball.FromDouble(value, Bits) - Solution[index] : Ball.Indeterminate
            ),
        ];
    }

    /// <summary>The text of an <c>.ode</c> file, which <c>certode solve</c> reads.</summary>
    public override string ToString() => Problem.ToOde();

    private NamedValues<Ball> Certify()
    {
        Certificate certificate = Certifier.Solve(Problem, new() { Digits = Digits, Threads = 1 });
        return certificate.IsCertified
            ? certificate.Final.State
            : throw new InvalidOperationException(
                $"The solution of {Problem.Name} is not proved, so no solver can be judged on it. {certificate.Reason}"
            );
    }

    private double[] Evaluate(Tape tape, double time, double[] state)
    {
        const int MaxOnStack = 256;
        ArgumentNullException.ThrowIfNull(state);
        CheckLength(state);
        int count = tape.Instructions.Length;
        var outputs = new double[tape.Outputs.Length];
        tape.Approximate(state, time, count <= MaxOnStack ? stackalloc double[count] : new double[count], outputs);
        return outputs;
    }

    private void CheckLength(double[] state)
    {
        if (state.Length != Dimension)
        {
            throw new ArgumentException(
                $"The state has {state.Length} values, but the problem has {Dimension} variables.",
                nameof(state)
            );
        }
    }
}
