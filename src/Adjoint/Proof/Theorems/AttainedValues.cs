using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>
/// Two values that a quantity is proved to take, each for some choice of the uncertain inputs. No method could give a
/// ball that leaves either out, so they show how much of a ball's width is real.
/// </summary>
public sealed class AttainedValues
{
    [KernelOnly]
    internal AttainedValues(Ball low, Ball high)
    {
        Low = low;
        High = high;
    }

    /// <summary>Holds a value that is taken, near the lower end.</summary>
    public Ball Low { get; }

    /// <summary>Holds a value that is taken, near the upper end.</summary>
    public Ball High { get; }

    /// <summary>The two values lie at least this far apart.</summary>
    public Magnitude Width => (High - Low).LowerMagnitude;
}
