using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Search;
using Certode.Equations;

namespace Certode.Dynamics;

/// <summary>
/// The Poincaré map of an autonomous problem, which takes a state on a section to the next point at which the section's
/// condition becomes true. The rest of a box that touches the section counts as on it: that first passage is no crossing.
/// Results hold for each choice of the uncertain parameters, and are computed with the precision of the box.
/// </summary>
public sealed class ReturnMap
{
    private const int DefaultTimeLimit = 1000;

    // Balls from whole numbers have so many bits, and fewer would save nothing.
    private const int LeastBits = 64;

    private readonly FirstReturn map;
    private readonly int crossings;

    /// <summary>The return map of a section.</summary>
    /// <param name="problem">The equations. Their initial values are not used.</param>
    /// <param name="section">A condition such as <c>z &gt; 27</c>; with <c>=</c>, crossings either way count.</param>
    /// <param name="crossings">The map leads to this crossing: 2 gives the second iterate.</param>
    /// <param name="timeLimit">The longest time to wait for one crossing; 1000 by default.</param>
    /// <param name="cancellationToken">Ends any later call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The equations depend on t, or a number is not positive.</exception>
    /// <exception cref="ProblemException">The section is no condition on the state.</exception>
    public ReturnMap(
        Problem problem,
        string section,
        int crossings = 1,
        Rational? timeLimit = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(section);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(crossings);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(timeLimit?.Sign ?? 1, nameof(timeLimit));
        this.crossings = crossings;
        map = new(
            Prover.ModelOf(problem),
            section,
            timeLimit ?? DefaultTimeLimit,
            Runner.Create(1, null, cancellationToken)
        );
    }

    /// <summary>The components of a state: the variables, and then any parameters that resets assign.</summary>
    public IReadOnlyList<string> Names => map.Model.Names;

    /// <summary>Encloses the image of a box of states; null if it misses the section, or is not proved to return.</summary>
    /// <exception cref="ArgumentException">The box does not have one entry for each of <see cref="Names"/>.</exception>
    public SectionPoint? Apply(BallVector state) => SectionPoint.Of(map, Checked(state), crossings);

    /// <summary>
    /// Encloses the derivative of the image by the state, over a box. A result proves that the map is continuously
    /// differentiable there. It is null where that is not proved, as for a section that lies on a switch or a reset.
    /// </summary>
    /// <exception cref="ArgumentException">The box does not have one entry for each of <see cref="Names"/>.</exception>
    public BallMatrix? Derivative(BallVector state) => SectionPoint.DerivativeOf(map, Checked(state), crossings);

    private BallVector Checked(BallVector state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state.Count == Names.Count
            ? state.WithPrecision(Math.Max(state.Precision, LeastBits))
            : throw new ArgumentException($"A state has {Names.Count} entries, not {state.Count}.");
    }
}
