using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Marching;

/// <summary>
/// Keeps the steps of every march of a solve, and gives them back to the same march in a later process.
/// </summary>
internal interface IMarchJournal
{
    /// <summary>The initial balls of the kept attempt with this plan, if there is one.</summary>
    Ball[]? StartOf(MarchPlan plan);

    /// <summary>
    /// Has a new march accept the steps that are kept for it. Marches on several threads may call this at once.
    /// </summary>
    /// <returns>What takes its further steps, if they are to be kept.</returns>
    IMarchLog? Open(March march, ProgressMeter? progress);
}

/// <summary>Takes the steps of one march, in order.</summary>
internal interface IMarchLog : IDisposable
{
    /// <summary>A step, with what led to it if the run has guards.</summary>
    void Add(ProvedStep step, MarchState next, StepSetting? setting);

    void AddCrossing(CrossingMove move);
}
