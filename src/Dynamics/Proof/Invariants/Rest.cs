using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Proof;

/// <summary>The equations f(x) = 0 of an equilibrium (docs/internals/orbits.md, Q1).</summary>
internal sealed class Rest : IInvariant
{
    /// <exception cref="NoProofException">The model depends on t.</exception>
    public Rest(Model model) =>
        Model = model.IsAutonomous
            ? model
            : throw new NoProofException(
                "The equations depend on t, and an equilibrium is proved only of equations that do not.",
                "Turn the forcing off with --set, or prove a periodic solution with 'certode orbit --period'."
            );

    public Model Model { get; }

    public BallVector Value(BallVector box) => Model.Field.Value(box);

    public BallMatrix Derivative(BallVector box) => Model.Field.Derivative(box);

    public BallVector Unknowns(ProvedZero zero) => zero.Enclosure;

    public Finding Conclude(ProvedZero zero, Func<BallMatrix, Gershgorin?> eigenvalues)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(zero.Map == this, true);
        if (!Model.IsClearOfResets([.. zero.Enclosure, .. zero.Parameters]))
        {
            throw new NoProofException(
                "The slopes vanish at a point that may lie on the guard of a reset, where the linearised equations do not decide stability.",
                "Move the guard, or remove the reset."
            );
        }

        IReadOnlyList<Eigenvalue> spectrum = Finding.EigenvaluesOf(zero.Derivative, eigenvalues);
        Stability stability = Finding.StabilityOf([.. spectrum.Select(eigenvalue => eigenvalue.Re)]);
        IEnumerable<Eigenvalue> ordered = spectrum.OrderByDescending(eigenvalue =>
            eigenvalue.Re.Midpoint.Round(24, out _)
        );
        return new(this, zero.Parameters, zero.Enclosure, zero.Isolation, ordered, stability);
    }
}
