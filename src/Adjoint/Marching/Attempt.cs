namespace Certode.Adjoint;

/// <summary>A march that has ended, and what it proved.</summary>
internal sealed record Attempt(March March, Stop? Stop, Findings Findings)
{
    public static Attempt Run(Request request, MarchPlan plan, Stepper stepper, IProgress<SolveProgress>? listener)
    {
        var march = new March(request, plan);
        march.Observer = request.Options.Observe?.Invoke(march);
        string stage = listener is null ? "" : $"Solving with {MarchPlan.DigitsIn(plan.Bits)} digits";
        Stop? stop = march.Run(stepper, new(listener, stage));
        return new(march, stop, Findings.Of(march));
    }

    public Certificate ToCertificate() => new(March.Request, [March], Findings, Stop);
}
