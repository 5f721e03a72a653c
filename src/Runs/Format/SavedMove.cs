using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Switching;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;

namespace Certode.Runs.Format;

/// <summary>One record of a march as plain numbers, which prove nothing: a step, or in format 2 a crossing.</summary>
internal sealed record SavedMove
{
    public StepBounds? Step { get; init; }

    /// <summary>In format 2, what led to the step.</summary>
    public StepSetting? Setting { get; init; }

    /// <summary>In format 2, the state at the step's start.</summary>
    public BigFloat[]? State { get; init; }

    /// <summary>The step control's memory after the step.</summary>
    public double[] Hints { get; init; } = [];

    public CrossingMove? Crossing { get; init; }

    /// <summary>The time of the march after it.</summary>
    public Rational End => Step?.End ?? Crossing!.Reached;

    /// <summary>
    /// The equations that the step says it is of. A march takes it only if they are those of its own mode.
    /// </summary>
    /// <exception cref="InvalidDataException">The settings fit no mode.</exception>
    public CompiledSystem SystemIn(Request request)
    {
        try
        {
            return Setting is null ? request.System : request.Problem.ModeOf(Setting.Answers).System;
        }
        catch (ProblemException failure)
        {
            throw new InvalidDataException(failure.Cause);
        }
    }

    /// <summary>Brings a march through all of the record but its step.</summary>
    public bool Prepare(March march, StepRecipe? recipe)
    {
        foreach (int index in Setting?.Loosened ?? Crossing?.Loosened ?? [])
        {
            march.TryLoosen(index);
        }

        return Crossing is null
            ? State is null || march.TryRecentre(State, recipe!)
            : march.TryCross(Crossing.Guard, Crossing.End);
    }
}
