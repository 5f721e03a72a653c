using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Adjoint.Search.Sensitivities;

/// <summary>
/// The second half of a solve with <see cref="SolveOptions.Sensitivity"/>: one more solve for each input.
/// </summary>
internal static class SensitivitySearch
{
    private const int MaxNamesListed = 8;

    /// <summary>The certificate, with its derivatives if its options ask for them.</summary>
    public static Certificate AddTo(
        Certificate certificate,
        IProgress<SolveProgress>? listener,
        CancellationToken token
    )
    {
        if (!certificate.Options.Sensitivity)
        {
            return certificate;
        }

        string[] inputs = Variation.InputsOf(certificate.Problem);
        int caller = Environment.CurrentManagedThreadId;
        int threads = certificate.Options.Threads ?? Environment.ProcessorCount;
        Column[] columns = SideBySide.Run(inputs.Length, threads, (index, share) =>
        {
            IProgress<SolveProgress>? progress =
                Environment.CurrentManagedThreadId == caller && listener is not null
                    ? new Renamed(listener, inputs[index])
                    : null;
            return Solve(certificate, inputs[index], share, progress, token);
        });
        NamedValues<NamedValues<Ball>> table = Derivatives.Table(
            certificate.Theorem,
            columns.Select(column => column.Proved).OfType<Derivatives>()
        );
        certificate.AddSensitivity(
            table,
            token.IsCancellationRequested && columns.Any(column => column.Fault is not null)
                ? Stop.Cancelled
                : Shortfall(columns)
        );
        return certificate;
    }

    private static Column Solve(
        Certificate certificate,
        string input,
        int threads,
        IProgress<SolveProgress>? progress,
        CancellationToken token
    )
    {
        SolveOptions given = certificate.Options;
        SolveOptions options = new()
        {
            From = certificate.From,
            To = certificate.Reached,
            Digits = given.Digits,
            Precision = given.Precision,
            Family = given.Family,
            Degree = given.Degree,
            Step = given.Step,
            Threads = threads,
            ExactTimes = given.ExactTimes,
        };
        Certificate? joined = null;
        try
        {
            Derivatives? proved = Derivatives.By(certificate.Theorem, input, variation =>
            {
                joined = Certifier.Solve(variation, options, progress, token);
                return joined.Theorem;
            });
            string? place = proved is null
                ? FormattableString.Invariant($"Its run stopped at about t = {joined!.Reached.ToDouble():G9}. ")
                : null;
            return new(input, proved, joined!.IsCertified && proved is not null ? null : place + joined.Reason);
        }
        catch (ProblemException undefined)
        {
            return new(input, null, $"It may not exist: {undefined.Cause}.");
        }
    }

    private static Stop? Shortfall(Column[] columns)
    {
        Column[] missing = Array.FindAll(columns, column => column.Proved is null);
        if (missing.Length > 0)
        {
            return new(
                StopKind.Digits,
                $"No derivative by {Names(missing)} is given, as none could be proved to exist. For {missing[0].Input}: {missing[0].Fault}",
                "The state and the other derivatives are proved."
            );
        }

        Column[] coarse = Array.FindAll(columns, column => column.Fault is not null);
        return coarse.Length == 0
            ? null
            : new(
                StopKind.Digits,
                $"The derivatives by {Names(coarse)} fall short. {coarse[0].Fault}",
                "Ask for fewer --digits."
            );
    }

    private static string Names(Column[] columns) =>
        string.Join(", ", columns.Take(MaxNamesListed).Select(column => column.Input))
        + (columns.Length > MaxNamesListed ? ", ..." : "");

    private sealed record Column(string Input, Derivatives? Proved, string? Fault);

    private sealed class Renamed(IProgress<SolveProgress> listener, string input) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) =>
            listener.Report(new($"Derivatives by {input}", value.Time, value.Fraction));
    }
}
