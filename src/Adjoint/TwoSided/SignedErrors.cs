using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint;

/// <summary>The second half of a solve with <see cref="SolveOptions.TwoSided"/> (docs/internals/dense-and-signed.md, W4 and W5).</summary>
internal sealed class SignedErrors(Certificate plain, IProgress<SolveProgress>? listener, CancellationToken token)
{
    // The reference has so many digits below the error that it measures.
    private const int ReferenceDigits = 9;

    private readonly March march = Replay.Of(plain.Marches[0]);
    private readonly ProgressMeter progress = new(listener, "Enclosing the signed errors");

    private Request Request => march.Request;

    /// <summary>The certificate with its signed errors. If that work is cancelled, the certificate says so and keeps all else.</summary>
    public static Certificate AddTo(Certificate plain, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        try
        {
            return new SignedErrors(plain, listener, token).Enclose();
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            March march = plain.Marches[0];
            return plain.IsCertified ? new(march.Request, [march], Findings.Of(march), Stop.Cancelled) : plain;
        }
    }

    private static Ball Difference(BigFloat computed, Ball exact) =>
        (Ball.Exact(computed, exact.Precision) - exact).WithPrecision(CarriedError.Bits);

    private static Ball Narrower(Ball left, Ball right) => left.Radius <= right.Radius ? left : right;

    private Certificate Enclose()
    {
        using var stepper = new Stepper(Request.System, Request.Options.Family, Request.Threads, token);
        using var finer = new Stepper(Request.System, MethodFamily.ContinuousGauss, Request.Threads, token);
        var parts = new LocalErrors(march, finer);
        march.Observer = parts;
        Replay.Until(march, plain.Reached, stepper, progress);

        // The parts belong to the repeated steps, so these must end where the certificate does.
        if (
            march.State.Time != plain.Reached
            || !march.State.State.AsSpan().SequenceEqual(plain.Marches[0].State.State)
        )
        {
            throw new InvalidOperationException("A run did not give the same result when it was repeated.");
        }

        // Where the user fixed how to compute, the bounds without a sign may fail long before the error is large.
        bool goesOn =
            plain.StopKind == StopKind.Tube
            && Request.Options is { Precision: not null } or { Step: not null, Degree: not null };
        if (goesOn && Reference(Request.To, [], ReferenceDigits).Reached == Request.To)
        {
            return GoOn(parts, stepper);
        }

        Certificate reference = Reference(plain.Reached, [], DigitsFor(parts, march.State.State));
        plain.SignedErrors = Combine(parts, march.State.State, c =>
            reference.Reached == plain.Reached
                ? Narrower(reference.Final.State[c], plain.Final.State[c])
                : plain.Final.State[c]
        );
        return plain;
    }

    // (W5) Steps on without a tube. The reference proves that the solution exists, and how far each point is from it.
    private Certificate GoOn(LocalErrors parts, Stepper stepper)
    {
        List<Mark> marks = [.. march.Marks];
        MarchState state = march.State;
        Stop? stop = null;
        int bits = march.Plan.BitsAt(march.Position);
        var errors = new Magnitude[state.State.Length];
        while (marks.Count < Request.Stops.Length)
        {
            var goal = new StepGoal(
                bits,
                march.Floors.For(bits, errors),
                Request.MinLength(Request.Position(state.Time))
            )
            {
                Degree = Request.Options.Degree,
                Length = Request.Options.Step,
            };
            if (
                !stepper.TryAdvance(
                    state,
                    Request.Stops[marks.Count],
                    goal,
                    out StepBounds? step,
                    out MarchState? next,
                    out string? reason
                )
            )
            {
                token.ThrowIfCancellationRequested();
                stop = goal.Length is null ? Stop.Outgrown(Request, null) : Stop.FixedStep(reason);
                break;
            }

            state = next;
            parts.Add(step);
            march.Floors.Add(step);
            march.Tally.Add(step.Recipe, Rational.Abs(step.End - step.Start).ToDouble());
            errors = [.. Enumerable.Range(0, errors.Length).Select(parts.Linear)];
            progress.Report(state.Time, Request.Position(state.Time));
            if (state.Time == Request.Stops[marks.Count])
            {
                marks.Add(new(state.Time, state.State, [], 0, bits));
            }
        }

        if (marks.Count == 0 || marks[^1].Time != state.Time)
        {
            marks.Add(new(state.Time, state.State, [], 0, bits));
        }

        Rational[] times = [.. marks.Select(mark => mark.Time)];
        Certificate reference = Reference(state.Time, times, DigitsFor(parts, state.State));
        return reference.Reached == state.Time ? Measure(marks, parts, reference, stop) : plain;
    }

    private Certificate Measure(List<Mark> marks, LocalErrors parts, Certificate reference, Stop? stop)
    {
        CertifiedPoint[] points =
        [
            .. marks.Zip(reference.Points, (mark, exact) =>
                Findings.PointAt(
                    Request,
                    mark with
                    {
                        Bound = [.. mark.State.Select((value, c) => Difference(value, exact.State[c]).UpperMagnitude)],
                    }
                )
            ),
        ];
        NamedValues<SignedError> errors = Combine(parts, marks[^1].State, c => reference.Final.State[c]);
        ErrorBudget[] budget =
        [
            .. errors.Select(error => new ErrorBudget(
                error.Data.UpperMagnitude,
                error.Discretisation.UpperMagnitude,
                error.Roundoff.UpperMagnitude,
                error.Nonlinear.UpperMagnitude
            )),
        ];
        return new(Request, reference.Marches, new(points, budget, [.. reference.Stability]), stop ?? FewDigits(points))
        {
            SignedErrors = errors,
            Statistics = StepTally.Summarise([march]),

            // The reference's forward bound says nothing about the computed solution.
            History = [.. reference.History.Select(point => point with { Bound = new Magnitude[point.Bound.Length] })],
        };
    }

    private Stop? FewDigits(CertifiedPoint[] points)
    {
        int digits = Request.Options.Digits ?? SolveOptions.DefaultDigits;
        Magnitude goal = Magnitude.DivideDown(Magnitude.PowerOfTwo(-4), Magnitude.FromDouble(10).Pow(digits));
        string? name = points
            .SelectMany(point =>
                point.State.Concat(point.Auxiliaries).Zip(point.State.Names.Concat(point.Auxiliaries.Names))
            )
            .FirstOrDefault(value => !(value.First.Radius <= Magnitude.MultiplyDown(value.First.LowerMagnitude, goal)))
            .Second;
        return Request.Options.Precision is null && name is not null ? Stop.FewDigits(Request, name, digits) : null;
    }

    // (W4)
    private NamedValues<SignedError> Combine(LocalErrors parts, BigFloat[] computed, Func<int, Ball> exact)
    {
        var errors = new SignedError[computed.Length];
        for (int c = 0; c < errors.Length; c++)
        {
            Ball total = Difference(computed[c], exact(c)),
                data = -parts.Data[c],
                discretisation = -parts.Discretisation[c],
                roundoff = -parts.Roundoff[c];
            errors[c] = new(
                computed[c],
                total,
                data,
                discretisation,
                roundoff,
                Request.System.HessianEntries.Length == 0 ? Ball.Zero : total - data - discretisation - roundoff
            );
        }

        return new(Request.Problem.Variables, errors);
    }

    private int DigitsFor(LocalErrors parts, BigFloat[] computed)
    {
        double digits = 0;
        for (int c = 0; c < computed.Length; c++)
        {
            digits = parts.Linear(c).IsZero
                ? digits
                : Math.Max(digits, (computed[c].UpperMagnitude / parts.Linear(c)).Log10());
        }

        return (int)
            Math.Min(
                Math.Min(digits, MarchPlan.DigitsIn(march.Plan.Bits) + 20) + ReferenceDigits,
                SolveOptions.MaxDigits
            );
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
        Certificate reference = Certifier.Solve(Request.Problem, options, listener, token);
        token.ThrowIfCancellationRequested();
        return reference;
    }
}
