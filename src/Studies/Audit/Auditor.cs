using Certode.Adjoint;
using Certode.Adjoint.Search.Dense;
using Certode.Equations;
using Certode.Galerkin.Proof;

namespace Certode.Studies;

/// <summary>Measures another solver's output against the exact solution (docs/guide/audit.md).</summary>
public static class Auditor
{
    // The reference has so many digits more than the rows, and gains at least as many with each further attempt.
    private const int SpareDigits = 10;
    private const int MaxAttempts = 4;

    /// <summary>Encloses the error of each row, as far as the exact solution can be certified.</summary>
    /// <param name="problem">The equations and initial values.</param>
    /// <param name="output">The other solver's rows, in any order.</param>
    /// <param name="options">The tolerance, and how to solve.</param>
    /// <param name="progress">Told now and then how far the work has come, on the calling thread.</param>
    /// <param name="cancellationToken">Ends the audit early, with the rows that have been audited so far.</param>
    /// <exception cref="ArgumentException">An option is not valid, or the rows do not fit the problem.</exception>
    /// <exception cref="ProblemException">A value of the problem is not defined.</exception>
    public static AuditResult Audit(
        Problem problem,
        SolverOutput output,
        AuditOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(output);
        options ??= new();
        SolveOptions given = options.Reference;
        var rows = new AuditRows(problem, output, options);
        SolveOptions solve = given with
        {
            To = rows.Rows[^1].Time,
            Every = null,
            Times = null,
            TwoSided = false,
            Sensitivity = false,
            Observe = DenseOutput.KeepMesh,
        };
        int rowDigits = Math.Min(rows.Digits(), SolveOptions.MaxDigits - SpareDigits);
        bool choosesDigits = given is { Digits: null, Precision: null };
        solve = choosesDigits ? solve with { Digits = rowDigits + SpareDigits } : solve;

        RowErrors best = RowErrors.Measure(
            rows,
            Certifier.Solve(problem, solve, progress, cancellationToken),
            options,
            rowDigits,
            progress,
            cancellationToken
        );
        bool mayRetry =
            choosesDigits
            && !best.Result.Reference.HasUncertainInputs
            && given is not { Step: not null, Degree: not null };
        for (
            int attempt = 1;
            mayRetry && attempt < MaxAttempts && best.MissingDigits > 0 && !cancellationToken.IsCancellationRequested;
            attempt++
        )
        {
            solve = solve with
            {
                Digits = (int)
                    Math.Min(
                        solve.Digits!.Value + Math.Min(best.MissingDigits, 100) + SpareDigits,
                        SolveOptions.MaxDigits
                    ),
            };
            RowErrors next = RowErrors.Measure(
                rows,
                Certifier.Solve(problem, solve, progress, cancellationToken),
                options,
                rowDigits,
                progress,
                cancellationToken
            );
            mayRetry = next.Result.Points.Count >= best.Result.Points.Count && next.MissingDigits < best.MissingDigits;
            best = mayRetry ? next : best;
        }

        if (options.FindCauses)
        {
            best.Result.Causes = Attribution.Of(best.Result, rows, cancellationToken);
        }

        return best.Result;
    }
}
