using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Proof.TwoSided;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.TwoSided;

/// <summary>
/// The second half of a solve with <see cref="SolveOptions.TwoSided"/> (docs/internals/dense-and-signed.md, W4 and W5).
/// </summary>
internal sealed class SignedErrors(Certificate plain, IProgress<SolveProgress>? listener, CancellationToken token)
{
    // The reference has so many digits below the error that it measures.
    private const int ReferenceDigits = 9;

    // An error so many digits below the run's precision is a lucky cancellation, and is not followed further.
    private const int MaxDigitsBelowPrecision = 20;

    private readonly March march = Replay.Of(plain.Marches[0]);
    private readonly ProgressMeter progress = new(listener, "Enclosing the signed errors");

    private Request Request => march.Request;

    /// <summary>
    /// The certificate with its signed errors. If that work is cancelled, the certificate says so and keeps all else.
    /// </summary>
    public static Certificate AddTo(Certificate plain, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        try
        {
            return new SignedErrors(plain, listener, token).Enclose();
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            March march = plain.Marches[0];
            return plain.IsCertified ? new(march.Request, [march], plain.Theorem, Stop.Cancelled) : plain;
        }
    }

    private Certificate Enclose()
    {
        using var controller = new StepController(Request.System, Request.Options.Family, Request.Threads, token);
        using var finer = new StepController(Request.System, MethodFamily.ContinuousGauss, Request.Threads, token);
        var errors = new LocalErrors(march, finer);
        march.Observer = errors;
        Replay.Until(march, plain.Reached, controller, progress);
        RequireSameEnd();

        // Where the user fixed how to compute, the bounds without a sign may fail long before the error is large.
        bool isFixed = Request.Options is { Precision: not null } or { Step: not null, Degree: not null };
        bool mayGoOn = isFixed && plain.StopKind == StopKind.Tube;
        if (mayGoOn && Reference(Request.To, [], ReferenceDigits).Reached == Request.To)
        {
            return GoOn(errors, controller);
        }

        Certificate reference = Reference(plain.Reached, [], DigitsFor(errors.Parts, march.State.State));
        plain.SignedErrors =
            reference.Reached == plain.Reached
                ? errors.Parts.Combine(reference.Theorem, plain.Theorem)
                : errors.Parts.Combine(plain.Theorem);
        return plain;
    }

    // The parts belong to the repeated steps, so these must end where the certificate does.
    private void RequireSameEnd()
    {
        BigFloat[] original = plain.Marches[0].State.State;
        if (march.State.Time != plain.Reached || !march.State.State.AsSpan().SequenceEqual(original))
        {
            throw new InvalidOperationException("A run did not give the same result when it was repeated.");
        }
    }

    // (W5) The reference proves that the solution exists, and how far each computed point is from it.
    private Certificate GoOn(LocalErrors errors, StepController controller)
    {
        var run = new UnboundedRun(march, errors);
        Stop? stop = run.Finish(controller, progress, token);
        UnboundedRun.Point last = run.Points[^1];
        Rational[] times = [.. run.Points.Select(point => point.Time)];
        Certificate reference = Reference(last.Time, times, DigitsFor(errors.Parts, last.State));
        return reference.Reached == last.Time ? Measure(run, errors.Parts, reference, stop) : plain;
    }

    private Certificate Measure(UnboundedRun run, SignedParts parts, Certificate reference, Stop? stop)
    {
        Theorem theorem = parts.Recentre(reference.Theorem, run.Points.ConvertAll(point => (point.State, point.Bits)));
        return new(Request, reference.Marches, theorem, stop ?? FewDigits(theorem.Points))
        {
            SignedErrors = parts.Combine(reference.Theorem),
            Statistics = StepTally.Summarise([march]),

            // The reference's forward bound says nothing about the computed solution.
            History = [.. reference.History.Select(point => point with { Bound = new Magnitude[point.Bound.Length] })],
        };
    }

    private Stop? FewDigits(IReadOnlyList<CertifiedPoint> points)
    {
        if (Request.Options.Precision is not null)
        {
            return null;
        }

        int digits = Request.Options.Digits ?? SolveOptions.DefaultDigits;
        Magnitude goal = Shortfall.GoalFor(digits);
        IEnumerable<string> tooWide =
            from point in points
            from values in new[] { point.State, point.Auxiliaries }
            from value in values.Zip(values.Names, (ball, name) => (Ball: ball, Name: name))
            where !(value.Ball.Radius <= Magnitude.MultiplyDown(value.Ball.LowerMagnitude, goal))
            select value.Name;
        return tooWide.FirstOrDefault() is { } first ? Stop.FewDigits(Request, first, digits) : null;
    }

    // The digits of a reference that can measure the error of this state.
    private int DigitsFor(SignedParts parts, BigFloat[] computed)
    {
        double correct = 0;
        for (int c = 0; c < computed.Length; c++)
        {
            Magnitude error = parts.Linear(c);
            if (!error.IsZero)
            {
                correct = Math.Max(correct, (computed[c].UpperMagnitude / error).Log10());
            }
        }

        int mostCorrect = MarchPlan.DigitsIn(march.Plan.Bits) + MaxDigitsBelowPrecision;
        return (int)Math.Min(Math.Min(correct, mostCorrect) + ReferenceDigits, SolveOptions.MaxDigits);
    }

    private Certificate Reference(Rational end, Rational[] times, int digits)
    {
        var options = new SolveOptions
        {
            From = Request.From,
            To = end,
            Times = times,
            Digits = digits,
            Threads = Request.Options.Threads,
        };
        Certificate reference = Certifier.Solve(
            Request.Problem,
            options with
            {
                Range = false,
                Assertions = null,
            },
            listener,
            token
        );
        token.ThrowIfCancellationRequested();
        return reference;
    }
}
