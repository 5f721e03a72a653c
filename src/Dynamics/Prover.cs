using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Search;
using Certode.Equations;

namespace Certode.Dynamics;

/// <summary>Finds and proves periodic orbits, equilibria and zeros of equations.</summary>
public static class Prover
{
    /// <summary>Proves a periodic orbit near the problem's initial values, or one that attracts them.</summary>
    /// <param name="problem">The equations, with a guess as their initial values.</param>
    /// <param name="options">The section, the period and the digits.</param>
    /// <param name="progress">Told now and then how far the longer runs have come.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">An option is not valid, or does not suit the problem.</exception>
    /// <exception cref="ProblemException">The section or the period cannot be read, or a value of the problem is not defined.</exception>
    public static Outcome<PeriodicOrbit> Orbit(
        Problem problem,
        OrbitOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        Model model = ModelOf(options.From is { } start ? problem.StartingAt(start) : problem);
        var search = new OrbitSearch(
            model,
            Runner.Create(options.Threads, progress, cancellationToken),
            DigitGoal.Checked(options.Digits)
        );
        if (model.IsAutonomous)
        {
            return Outcome.Try(model.Problem, () => search.Free(options.Section, options.Period)) with
            {
                Options = options,
            };
        }

        if (options.Period is null || options.Section is not null)
        {
            throw new ArgumentException(
                $"The equations of {problem.Name} depend on t, so give the exact --period of their forcing and no --section: the state is that at the start time."
            );
        }

        return Outcome.Try(model.Problem, () => search.Forced(options.Period)) with
        {
            Options = options,
        };
    }

    /// <summary>Proves an equilibrium near the problem's initial values, and encloses its eigenvalues.</summary>
    /// <param name="problem">The equations, with a guess as their initial values.</param>
    /// <param name="digits">The significant digits to prove of the state. They do not apply with uncertain parameters.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The digits are out of range.</exception>
    /// <exception cref="ProblemException">A value of the problem is not defined.</exception>
    public static Outcome<Equilibrium> Equilibrium(
        Problem problem,
        int digits = SolveOptions.DefaultDigits,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        DigitGoal goal = DigitGoal.Checked(digits);
        Model model = ModelOf(problem);
        Runner runner = Runner.Create(1, null, cancellationToken);
        return Outcome.Try(problem, () => new EquilibriumSearch(model, runner, goal).Prove()) with
        {
            Options = new() { Digits = digits },
        };
    }

    /// <summary>Proves a zero of some formulas, as in <c>Zero(x => [x[0] * x[0] - 2], [1])</c>.</summary>
    /// <param name="equations">Gives as many formulas as there are unknowns. It is called once.</param>
    /// <param name="guess">Where Newton's method starts.</param>
    /// <param name="digits">The significant digits to prove.</param>
    /// <exception cref="ArgumentException">The digits are out of range, or the guess is empty or not finite.</exception>
    /// <exception cref="ProblemException">The number of formulas is wrong.</exception>
    public static Outcome<ProvedZero> Zero(
        Func<IReadOnlyList<Expression>, IReadOnlyList<Expression>> equations,
        BallVector guess,
        int digits = SolveOptions.DefaultDigits
    )
    {
        ArgumentNullException.ThrowIfNull(equations);
        RequireGuess(guess);
        Problem problem = Problem.Create((_, unknowns) => equations(unknowns), [.. guess.Select(_ => (Expression)0)]);
        return Zero(new Model(problem).Field, guess, digits);
    }

    /// <summary>
    /// Proves a zero of a function that you enclose. The proof is as good as the two enclosures. Each should work with the
    /// precision of its box, and give null where it has no enclosure.
    /// </summary>
    /// <param name="function">Encloses the function on a box.</param>
    /// <param name="derivative">Encloses its derivative on a box, on which the function must be continuously differentiable.</param>
    /// <param name="guess">Where Newton's method starts.</param>
    /// <param name="digits">The significant digits to prove.</param>
    /// <exception cref="ArgumentException">The digits are out of range, the guess is empty or not finite, or a result has the wrong shape.</exception>
    public static Outcome<ProvedZero> ZeroOfFunction(
        Func<BallVector, BallVector?> function,
        Func<BallVector, BallMatrix?> derivative,
        BallVector guess,
        int digits = SolveOptions.DefaultDigits
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(derivative);
        RequireGuess(guess);
        return Zero(new GivenMap(function, derivative), guess, digits);
    }

    /// <summary>Encloses the eigenvalues of every matrix in a square matrix of balls, the largest first.</summary>
    /// <returns>Null if they cannot be enclosed, as when an entry is not finite.</returns>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    public static IReadOnlyList<Eigenvalue>? Eigenvalues(this BallMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return matrix.Rows == matrix.Columns
            ? BasisSearch.Enclose(matrix)?.Eigenvalues
            : throw new ArgumentException(
                $"A matrix of {matrix.Rows} rows and {matrix.Columns} columns has no eigenvalues."
            );
    }

    /// <exception cref="ProblemException">A value of the problem is not defined.</exception>
    internal static Model ModelOf(Problem problem)
    {
        // A request reports undefined constants with their places.
        _ = new Request(problem, new() { To = problem.StartTime + 1 });
        return new(problem);
    }

    private static void RequireGuess(BallVector guess)
    {
        ArgumentNullException.ThrowIfNull(guess);
        if (guess.Count == 0 || !guess.IsFinite)
        {
            throw new ArgumentException("A guess needs one finite entry for each unknown.");
        }
    }

    private static Outcome<ProvedZero> Zero(IMap map, BallVector guess, int digits)
    {
        DigitGoal goal = DigitGoal.Checked(digits);
        return Outcome.Try(null, () =>
        {
            BallVector point = RootFinder.Approach(map, guess, []) ?? throw RootFinder.TooFar("zero");
            Magnitude[] scale = ZeroSearch.ScaleOf(point, guess);
            var search = new ZeroSearch(map, scale);
            ProvedZero zero = search.Isolate(point, []) ?? throw RootFinder.Degenerate("a zero");
            zero = search.Sharpen(zero, tighter => goal.MissingBits(tighter.Enclosure, scale));
            return Outcome.Of(null, zero, goal.MissingBits(zero.Enclosure, scale) > 0 ? goal.Shortfall : null);
        });
    }
}
