namespace Certode.Adjoint.Search.Marching;

/// <summary>Notices a run whose steps are so short that it would never end.</summary>
internal sealed class Pace
{
    private const int Window = 1 << 14;
    private const double MaxSteps = 1e8;

    private double windowStart,
        lastAdvance;
    private int steps;

    /// <summary>About the steps still to go, if they are too many; otherwise null.</summary>
    public double? Hopeless { get; private set; }

    /// <summary>Counts a step that ends at this share of the run.</summary>
    public void Add(double position)
    {
        if (++steps % Window != 0)
        {
            return;
        }

        // A run that is gathering speed, or has only one window behind it, may yet leave a fast transient.
        double advance = position - windowStart,
            remaining = Window * (1 - position) / advance;
        Hopeless = steps > Window && advance <= 1.25 * lastAdvance && remaining > MaxSteps ? remaining : null;
        (windowStart, lastAdvance) = (position, advance);
    }
}
