using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Takes unproved samples of a step's flow while its matrix is enclosed, piece by piece from the last.</summary>
internal interface IFlowWatcher
{
    /// <summary>What it has gathered. No bound reads it.</summary>
    FlowSample[] Samples { get; }

    /// <summary>Sees a piece that was enclosed by collocation.</summary>
    /// <param name="piece">The piece.</param>
    /// <param name="pieces">Their number.</param>
    /// <param name="collocation">Holds the flow and the Jacobian at the nodes.</param>
    /// <param name="later">The flow over the later pieces; empty if there are none.</param>
    /// <param name="states">U at the nodes.</param>
    void Collocated(
        int piece,
        int pieces,
        PieceFlow collocation,
        ReadOnlySpan<double> later,
        ReadOnlySpan<Disc> states
    );

    /// <summary>Sees a piece of a stiff step, with the flow from its start to the step's end.</summary>
    void Frozen(
        int piece,
        int pieces,
        ReadOnlySpan<double> flow,
        ReadOnlySpan<double> jacobian,
        ReadOnlySpan<Disc> state
    );
}
