using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>A saved step with the state before it: all that is needed to prove it again.</summary>
/// <param name="File">The path of its file.</param>
/// <param name="Number">Its number there, from 1.</param>
/// <param name="Start">The time before it.</param>
/// <param name="State">The saved state at its start.</param>
/// <param name="Move">
/// The record. Its times, state and recipe are used; its bounds serve only to say where something was changed.
/// </param>
internal sealed record Link(string File, int Number, Rational Start, BigFloat[] State, SavedMove Move)
{
    /// <summary>The step, unless the record is a crossing.</summary>
    public StepBounds Saved => Move.Step!;

    public bool IsCrossing => Move.Crossing is not null;

    public FaultyRunException Fault(string clause) =>
        new($"{File}, step {Number}, from t = {Move.Step?.Start ?? Start} to t = {Move.End}: {clause}");

    /// <summary>Whether the proof came out as it was saved, to the last bit.</summary>
    public bool IsRepeatedBy(ProvedStep[] proof) =>
        IsCrossing
        || proof is [var step]
            && step.Discretisation.SequenceEqual(Saved.Discretisation)
            && step.Roundoff.SequenceEqual(Saved.Roundoff)
            && step.MatrixMidpoint.SequenceEqual(Saved.StepMatrix.Midpoint)
            && step.MatrixRadius.SequenceEqual(Saved.StepMatrix.Radius);

    /// <summary>
    /// What shows that a state or the problem was changed, if anything. No bound rests on this: a change that slips
    /// through is in the derived jump, and widens the certificate.
    /// </summary>
    public FaultyRunException? FaultIn(ProvedStep[] proof, Request request)
    {
        if (IsCrossing)
        {
            return null;
        }

        if (proof.Length == 0)
        {
            return Fault("no step from the saved state can be proved");
        }

        ProvedStep last = proof[^1];
        for (int index = 0; index < State.Length; index++)
        {
            // Both jumps are those of the same collocation equations, but for what each left unsolved. Several shorter
            // steps differ by their defects too.
            Magnitude defects = Saved.Discretisation[index] + Saved.Roundoff[index];
            foreach (ProvedStep part in proof)
            {
                defects += part.Discretisation[index] + Unsolved(part.Roundoff[index], part.Jump[index]);
            }

            Magnitude allowed =
                proof.Length > 1
                    ? defects.ScaleByPowerOfTwo(32)
                    : Magnitude.Min(
                        defects.ScaleByPowerOfTwo(2),
                        (
                            Unsolved(Saved.Roundoff[index], Saved.Jump[index])
                            + Unsolved(last.Roundoff[index], last.Jump[index])
                        ).ScaleByPowerOfTwo(10)
                    );
            Ball moved = last.Jump[index] - Saved.Jump[index];
            if (moved.LowerMagnitude > allowed)
            {
                return Fault(
                    $"the saved {request.System.Names[index]} at its end is {moved.UpperMagnitude} away from what the problem gives; a state, a parameter or an equation was changed"
                );
            }
        }

        return null;
    }

    private static Magnitude Unsolved(Magnitude roundoff, Ball jump) =>
        Magnitude.SubtractDown(roundoff, jump.LowerMagnitude);
}
