using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;

namespace Certode.Adjoint.Search.Marching;

/// <summary>A march that has ended, and what it proved.</summary>
internal sealed record Attempt(March March, Stop? Stop, Findings Findings)
{
    public static Attempt Run(
        Request request,
        MarchPlan plan,
        StepController controller,
        IProgress<SolveProgress>? listener,
        Lookout? lookout = null
    )
    {
        var march = new March(request, plan);
        march.Observer = request.Options.Observe?.Invoke(march);
        string stage = listener is null ? "" : $"Solving with {MarchPlan.DigitsIn(plan.Bits)} digits";
        Stop? stop = march.Run(controller, new(listener, stage), lookout);
        return new(march, stop, march.Conclude());
    }

    public Certificate ToCertificate() =>
        new(March.Request, [March], Theorem.Of(March.Cover([March]), [Findings]), Stop);
}
