using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Passes progress on to a listener, at most some tens of times a second.</summary>
internal sealed class ProgressMeter(IProgress<SolveProgress>? listener, string stage)
{
    private long lastTick;
    private double lastFraction;

    public void Report(Rational time, double fraction)
    {
        if (
            listener is not null
            && (fraction >= 1 || fraction - lastFraction >= 0.02 || Environment.TickCount64 - lastTick >= 50)
        )
        {
            (lastTick, lastFraction) = (Environment.TickCount64, fraction);
            listener.Report(new(stage, time, fraction));
        }
    }
}
