using Certode.Galerkin;

namespace Certode.Adjoint.Search.Steps;

/// <summary>A bounded step, not yet accepted.</summary>
/// <param name="Bounds">All its bounds but its matrix.</param>
/// <param name="Accuracy">How they compare with the goal.</param>
/// <param name="GuardBits">The bits that it worked with beyond those of the goal.</param>
/// <param name="IsStiff">Whether it needed Newton's method, or the bound that knows of decay.</param>
internal sealed record Trial(BoundedStep Bounds, StepAccuracy Accuracy, int GuardBits, bool IsStiff)
{
    // A step aims below its goal by the bits that this share of an octave in its length is worth, so that few are rejected.
    private const double MarginOctaves = 0.25;
    private const double MostMarginBits = 4;

    // The bound of a step of many bits is harder to predict, so the margin grows by one bit for so many.
    private const double BitsPerMarginBit = 64;

    /// <summary>The bits by which a step aims below its goal.</summary>
    public static double Margin(int bits, Method method) =>
        Math.Min(MarginOctaves * method.Order, MostMarginBits) + bits / BitsPerMarginBit;

    /// <summary>The octaves by which a step must stay below the reach.</summary>
    public static double OctavesBelowReach(int bits, Method method) =>
        (bits + Margin(bits, method)) / (method.Order + 1);

    /// <summary>The reach that this trial's error shows, from log2 of its length.</summary>
    public double Reach(double logLength, int bits)
    {
        Method method = Bounds.Recipe.Method;
        double excess =
            Accuracy.Unsolved > StepAccuracy.Slack ? Math.Max(Accuracy.Excess, Accuracy.Unsolved) : Accuracy.Excess;
        int order = Bounds.Local.IsOfFullOrder ? method.Order : method.NodeCount;
        double ideal = logLength - (excess + Margin(bits, method)) / (order + 1);
        return ideal + OctavesBelowReach(bits, method);
    }
}
