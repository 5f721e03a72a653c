using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.TwoSided;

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
            return plain.IsCertified ? new(march.Request, [march], plain.Theorem, Stop.Cancelled) : plain;
        }
    }

    private Certificate Enclose()
    {
        using var controller = new StepController(Request.System, Request.Options.Family, Request.Threads, token);
        using var finer = new StepController(Request.System, MethodFamily.ContinuousGauss, Request.Threads, token);
        var parts = new LocalErrors(march, finer);
        march.Observer = parts;
        Replay.Until(march, plain.Reached, controller, progress);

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
            return GoOn(parts, controller);
        }

        Certificate reference = Reference(plain.Reached, [], DigitsFor(parts, march.State.State));
        plain.SignedErrors =
            reference.Reached == plain.Reached
                ? parts.Parts.Combine(reference.Theorem, plain.Theorem)
                : parts.Parts.Combine(plain.Theorem);
        return plain;
    }

    // (W5) Steps on without a tube. The reference proves that the solution exists, and how far each point is from it.
    private Certificate GoOn(LocalErrors parts, StepController controller)
    {
        List<Computed> marks =
        [
            .. march.Marks.Select(mark => new Computed(mark.Time, mark.Midpoints(), mark.Balls[0].Precision)),
        ];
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
                !controller.TryAdvance(
                    state,
                    Request.Stops[marks.Count],
                    goal,
                    out ProvedStep? step,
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
            errors = [.. Enumerable.Range(0, errors.Length).Select(parts.Parts.Linear)];
            progress.Report(state.Time, Request.Position(state.Time));
            if (state.Time == Request.Stops[marks.Count])
            {
                marks.Add(new(state.Time, state.State, bits));
            }
        }

        if (marks.Count == 0 || marks[^1].Time != state.Time)
        {
            marks.Add(new(state.Time, state.State, bits));
        }

        Rational[] times = [.. marks.Select(mark => mark.Time)];
        Certificate reference = Reference(state.Time, times, DigitsFor(parts, state.State));
        return reference.Reached == state.Time ? Measure(marks, parts, reference, stop) : plain;
    }

    private Certificate Measure(List<Computed> marks, LocalErrors parts, Certificate reference, Stop? stop)
    {
        Theorem theorem = parts.Parts.Recentre(reference.Theorem, marks.ConvertAll(mark => (mark.State, mark.Bits)));
        return new(Request, reference.Marches, theorem, stop ?? FewDigits(theorem.Points))
        {
            SignedErrors = parts.Parts.Combine(reference.Theorem),
            Statistics = StepTally.Summarise([march]),

            // The reference's forward bound says nothing about the computed solution.
            History = [.. reference.History.Select(point => point with { Bound = new Magnitude[point.Bound.Length] })],
        };
    }

    private Stop? FewDigits(IReadOnlyList<CertifiedPoint> points)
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

    private int DigitsFor(LocalErrors parts, BigFloat[] computed)
    {
        double digits = 0;
        for (int c = 0; c < computed.Length; c++)
        {
            digits = parts.Parts.Linear(c).IsZero
                ? digits
                : Math.Max(digits, (computed[c].UpperMagnitude / parts.Parts.Linear(c)).Log10());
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

    private sealed record Computed(Rational Time, BigFloat[] State, int Bits);
}
