using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Adjoint;

/// <summary>A solve with <see cref="SolveOptions.TwoSided"/> (docs/dense-and-signed.md, W4).</summary>
internal static class SignedErrors
{
    // A total with fewer correct bits is also enclosed by a reference run.
    private const int GoodBits = 16;
    private const int ReferenceDigits = 9;

    /// <summary>Adds the signed errors to a certificate. If that is cancelled, the certificate says so and keeps all else.</summary>
    public static Certificate AddTo(Certificate certificate, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        try
        {
            certificate.SignedErrors = new(certificate.Problem.Variables, Enclose(certificate, listener, token));
            return certificate;
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            March march = certificate.Marches[0];
            return certificate.IsCertified ? new(march.Request, [march], Findings.Of(march), Stop.Cancelled) : certificate;
        }
    }

    private static SignedError[] Enclose(Certificate certificate, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        March march = Replay.Of(certificate.Marches[0]);
        Request request = march.Request;
        using var stepper = new Stepper(request.System, request.Options.Family, request.Threads, token);
        using var finer = new Stepper(request.System, MethodFamily.ContinuousGauss, request.Threads, token);
        var local = new LocalErrors(march, finer);
        march.Observer = local;
        Replay.Until(march, certificate.Reached, stepper, new(listener, "Enclosing the signed errors"));

        // The parts belong to the repeated steps, so these must end where the certificate does.
        if (march.State.Time != certificate.Reached || !march.State.State.AsSpan().SequenceEqual(certificate.Marches[0].State.State))
        {
            throw new InvalidOperationException("A run did not give the same result when it was repeated.");
        }

        var errors = new SignedError[request.Problem.Variables.Count];
        for (int c = 0; c < errors.Length; c++)
        {
            // (W4)
            Ball data = -local.Data[c], discretisation = -local.Discretisation[c], roundoff = -local.Roundoff[c], nonlinear = -local.Nonlinear[c];
            Ball total = Narrower(data + discretisation + roundoff + nonlinear, new(BigFloat.Zero, certificate.Final.State[c].Radius, CarriedError.Bits));
            errors[c] = new(march.State.State[c], total, data, discretisation, roundoff, nonlinear);
        }

        return Array.TrueForAll(errors, IsSharp) ? errors : Sharpen(errors, certificate, listener, token);
    }

    private static bool IsSharp(SignedError error) => error.Total.Radius <= error.Total.LowerMagnitude.ScaleByPowerOfTwo(-GoodBits);

    private static SignedError[] Sharpen(SignedError[] errors, Certificate certificate, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        double digits = 0, most = MarchPlan.DigitsIn(certificate.Marches[0].Plan.Bits) + 20;
        foreach (SignedError error in errors)
        {
            Magnitude likely = (error.Data + error.Discretisation + error.Roundoff).UpperMagnitude;
            digits = IsSharp(error) || likely.IsZero ? digits : Math.Max(digits, (error.Computed.UpperMagnitude / likely).Log10());
        }

        var options = new SolveOptions
        {
            From = certificate.From,
            To = certificate.Reached,
            Digits = (int)Math.Min(Math.Min(digits, most) + ReferenceDigits, SolveOptions.MaxDigits),
            Threads = certificate.Options.Threads,
        };
        Certificate reference = Certifier.Solve(certificate.Problem, options, listener, token);
        for (int c = 0; c < errors.Length && reference.Reached == certificate.Reached; c++)
        {
            SignedError error = errors[c];
            Ball exact = reference.Final.State[c];
            Ball total = Narrower((Ball.Exact(error.Computed, exact.Precision) - exact).WithPrecision(CarriedError.Bits), error.Total);
            errors[c] = error with { Total = total, Nonlinear = Narrower(total - error.Data - error.Discretisation - error.Roundoff, error.Nonlinear) };
        }

        return errors;
    }

    private static Ball Narrower(Ball left, Ball right) => left.Radius <= right.Radius ? left : right;
}
