namespace Certode.Adjoint.Proof.Sets;

/// <summary>Generators that are to be replaced by a box in a frame.</summary>
/// <param name="IsMerged">For each generator, whether it is one of them.</param>
/// <param name="Frame">A square matrix whose columns are the box's edges.</param>
/// <param name="Inverse">About the frame's inverse.</param>
internal sealed record Merger(bool[] IsMerged, double[] Frame, double[] Inverse);
