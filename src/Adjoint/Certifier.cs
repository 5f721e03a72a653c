using Certode.Adjoint.Search.Boxes;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Ranges;
using Certode.Adjoint.Search.Sensitivities;
using Certode.Adjoint.Search.Steps;
using Certode.Adjoint.Search.TwoSided;
using Certode.Equations;

namespace Certode.Adjoint;

/// <summary>Solves initial value problems with proved error bounds.</summary>
public static class Certifier
{
    /// <summary>Solves a problem, and proves as much as it can of what the options ask.</summary>
    /// <param name="problem">The equations and initial values.</param>
    /// <param name="options">What to solve for; by default 15 digits at the problem's own end time.</param>
    /// <param name="progress">Told now and then how far the solve has come, on the calling thread.</param>
    /// <param name="cancellationToken">
    /// Ends the solve early, with a certificate for what has been proved so far.
    /// </param>
    /// <returns>
    /// The certificate. Where it falls short, <see cref="Certificate.IsCertified"/> is false and it says why.
    /// </returns>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    /// <exception cref="ProblemException">A value of the problem is not defined.</exception>
    public static Certificate Solve(
        Problem problem,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        var request = new Request(problem, options ?? new());
        Certificate certificate = Run(request, progress, cancellationToken);
        certificate = request.Options.TwoSided
            ? SignedErrors.AddTo(certificate, progress, cancellationToken)
            : certificate;

        // A saved run makes its claim first.
        return request.Options.Journal is null ? Complete(certificate, progress, cancellationToken) : certificate;
    }

    /// <summary>
    /// Adds what a saved run does not keep: derivatives, ranges and verdicts, where the options ask for them.
    /// </summary>
    internal static Certificate Complete(
        Certificate certificate,
        IProgress<SolveProgress>? progress,
        CancellationToken token
    ) => RangeSearch.AddTo(SensitivitySearch.AddTo(certificate, progress, token), progress, token);

    private static Certificate Run(
        Request request,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        if (request.HasUncertainInputs)
        {
            return new BoxSolver(request, progress, cancellationToken).Run();
        }

        if (request.Options.Precision is not { } precision)
        {
            return new DigitsSearch(request, progress, cancellationToken).Run();
        }

        using var controller = new StepController(
            request.System,
            request.Options.Family,
            request.Threads,
            cancellationToken
        );
        MarchPlan plan = request.Options.FirstPlan ?? MarchPlan.Uniform(request, MarchPlan.BitsFor(precision));
        Attempt attempt = Attempt.Run(request, plan, controller, progress);
        return (attempt with { Stop = Pilot.Explain(attempt.March, attempt.Stop, cancellationToken) }).ToCertificate();
    }
}
