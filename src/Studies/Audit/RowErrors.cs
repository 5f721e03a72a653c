using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The rows' errors against one reference run.</summary>
/// <param name="Result">The audit.</param>
/// <param name="MissingDigits">About the further digits with which the reference would resolve every error.</param>
internal sealed record RowErrors(AuditResult Result, double MissingDigits)
{
    // An error is resolved when its ball has so many correct bits, or lies so many digits below the rows' last.
    private const int ResolvedBits = 12,
        NegligibleDigits = 8;
    private const int ErrorBits = 62;

    public static RowErrors Measure(
        AuditRows rows,
        Certificate reference,
        AuditOptions options,
        int rowDigits,
        IProgress<SolveProgress>? listener,
        CancellationToken token
    )
    {
        int direction = (reference.To - reference.From).Sign;
        Rational[] times =
        [
            .. rows
                .Rows.Select(row => row.Time)
                .TakeWhile(time => direction > 0 ? time <= reference.Reached : time >= reference.Reached),
        ];
        var points = new List<AuditedPoint>(times.Length);
        var progress = new ProgressMeter(listener, "Enclosing the rows' errors");
        Magnitude negligible = Magnitude.One / Magnitude.FromDouble(10).Pow(rowDigits + NegligibleDigits),
            excess = Magnitude.Zero;
        var peaks = new Magnitude[rows.Names.Length];
        void Take(int index, Ball[] exact)
        {
            var errors = new Ball[rows.Names.Length];
            var standings = new Standing[errors.Length];
            for (int column = 0; column < errors.Length; column++)
            {
                Ball truth = exact[rows.Components[column]],
                    theirs = Ball.FromRational(rows.Rows[index].Values[column], truth.Precision + 8);
                Ball error = errors[column] = (theirs - truth).WithPrecision(ErrorBits);
                standings[column] = Standing.Of(column, error, truth, rows.Tolerances[column]);
                peaks[column] = Magnitude.Max(peaks[column], truth.UpperMagnitude);
                Magnitude size = theirs.IsZero ? Magnitude.Max(peaks[column], Magnitude.One) : theirs.UpperMagnitude;
                excess = Magnitude.Max(
                    excess,
                    error.Radius
                        / Magnitude.Max(error.LowerMagnitude.ScaleByPowerOfTwo(-ResolvedBits), size * negligible)
                );
            }

            points.Add(new(times[index], new(rows.Names, errors), standings.MaxBy(standing => standing.Rank)));
            progress.Report(times[index], (index + 1.0) / times.Length);
        }

        try
        {
            // A cancelled reference is still read, so that the rows it reached are not lost.
            reference.Dense.ReadStates(times, Take, token.IsCancellationRequested ? CancellationToken.None : token);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The rows so far stand.
        }

        return new(new(reference, options, rows, [.. points]), Math.Max(0, excess.Log10()));
    }
}
