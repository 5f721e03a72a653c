using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// Chooses the steps of one polynomial set. They depend neither on the run's end nor on its reported times.
/// </summary>
/// <param name="direction">1, or −1 if time runs backward.</param>
/// <param name="bits">A step's own error aims at 2^-bits of the set's width.</param>
internal sealed class SetStepper(int direction, int bits)
{
    /// <summary>Bounds in doubles do not fall far below this.</summary>
    public const double SmallestTolerance = 1e-140;

    // Where the equations set no scale, steps start at this length and grow by this factor.
    private const double FirstLength = 1.0 / 16,
        MostGrowth = 4;

    // The first length is settled by so many rounds, as the tolerance depends on it.
    private const int FirstRounds = 4;

    // Length times rate. Beyond this the bounds that hold for a whole step overstate too much.
    private const double MostTurn = 0.5;

    // No step aims below these shares of a component's size: near round-off, or where the inputs do not move it.
    private const double RoundoffShare = 1.0 / (1L << 50),
        UnmovedShare = 1.0 / (1L << 42);

    // Nor below this share of the remainder that the component already has.
    private const double RemainderShare = 1.0 / 2048;

    // A residual is too large if it exceeds so many tolerances and this share of the remainder.
    private const double ResidualExcess = 32,
        ResidualShare = 0.125;

    // Halving a step halves what the degree in the inputs leaves out. An error of the step itself falls by more than
    // this.
    private const double WorthHalving = 4;

    // A set that needs steps so many times shorter than its series suggests is about to explode anyway.
    private const double MostCaution = 32;

    // After a step was shortened, the next ones regain their length by this factor each.
    private const double Recovery = 1.25;

    // Steps below this share of the time passed mean a singularity.
    private const double ShortestShare = 1.0 / (1L << 36);

    // A step is stiff if accuracy would allow it to be so many times longer than the rate does.
    private const double StiffRatio = 4;

    private double last;
    private double caution = 1;

    /// <summary>How many steps were held short by fast decay alone.</summary>
    public int StiffSteps { get; private set; }

    /// <summary>After a failure: whether the set has come to a switch that it cannot pass as a whole.</summary>
    public bool MeetsGuard { get; private set; }

    /// <summary>The next step, or null if none can be proved.</summary>
    /// <param name="set">The set.</param>
    /// <param name="limit">A time that the step must not pass, if there is one.</param>
    public SetStep? Next(PolynomialSet set, Rational? limit)
    {
        MeetsGuard = set.System is null;
        if (set.System is not { } system)
        {
            return null;
        }

        var expansion = new SetExpansion(set, system);
        double elapsed = Rational.Abs(set.Time - set.Origin.Time).ToDouble();
        double natural = NaturalLength(set, expansion);
        SetStep? Try(double length)
        {
            if (!(length > elapsed * ShortestShare && double.IsFinite(elapsed + length)))
            {
                return null;
            }

            SetProposal proposal = expansion.Propose(Shortened(set, elapsed + Short(length), limit));
            SetStep? proved = SetStep.TryProve(set, proposal, out bool meetsGuard);
            MeetsGuard = meetsGuard;
            return proved;
        }

        SetStep? step;
        while ((step = Try(natural / caution)) is null && caution < MostCaution)
        {
            caution *= 2;
        }

        while (step is not null && caution < MostCaution && WorstExcess(set, expansion, step) is >= 0 and int worst)
        {
            if (
                Try(natural / caution / 2) is not { } half
                || half.Residual[worst] * WorthHalving > step.Residual[worst]
            )
            {
                break;
            }

            step = half;
            caution *= 2;
        }

        last = natural;
        caution = Math.Max(1, caution / Recovery);
        return step;
    }

    // A few leading bits, so that a last bit of Math.Pow hardly ever moves a mesh point.
    private static double Short(double length)
    {
        int exponent = Math.ILogB(length) - 4;
        return Math.ScaleB(Math.Floor(Math.ScaleB(length, -exponent)), exponent);
    }

    private Rational Shortened(PolynomialSet set, double reach, Rational? limit)
    {
        Rational end = set.Origin.Time + direction * Rational.FromDouble(reach);
        foreach (Rational? barrier in new[] { limit, set.Edge })
        {
            end = barrier is { } time && (end - time).Sign == direction ? time : end;
        }

        return end - set.Time;
    }

    private double NaturalLength(PolynomialSet set, SetExpansion expansion)
    {
        double stable = MostTurn / expansion.Rate();
        double longest = last > 0 ? MostGrowth * last : FirstLength;
        double length = last > 0 ? last : FirstLength;
        double accurate = length;
        for (int round = 0; round < (last > 0 ? 1 : FirstRounds); round++)
        {
            accurate = Enumerable
                .Range(0, set.Polynomials.Count)
                .Min(c => expansion.LengthFor(c, Tolerance(set, expansion, c, length)));
            length = Math.Min(longest, Math.Min(accurate, stable));
        }

        StiffSteps += length == stable && accurate > StiffRatio * stable ? 1 : 0;
        return length;
    }

    // A component that is still zero to several orders has no size to hold its error against.
    private double Tolerance(PolynomialSet set, SetExpansion expansion, int component, double length)
    {
        double size = expansion.SizeOver(component, length);
        double spread = expansion.SpreadOver(component, length);
        double wanted = spread == 0 ? UnmovedShare * size : Math.Max(Math.ScaleB(spread, -bits), RoundoffShare * size);
        double floor = Math.Max(RemainderShare * set.Remainder.Hull[component], SmallestTolerance);
        return size == 0 ? double.PositiveInfinity : Math.Max(wanted, floor);
    }

    // The component whose residual is furthest above what is tolerable, or −1.
    private int WorstExcess(PolynomialSet set, SetExpansion expansion, SetStep step)
    {
        double length = Math.Abs(step.Length.ToDouble());
        (int worst, double most) = (-1, 1);
        for (int c = 0; c < step.Residual.Length; c++)
        {
            double tolerable =
                ResidualExcess * Tolerance(set, expansion, c, length) + ResidualShare * set.Remainder.Hull[c];
            if (step.Residual[c] / tolerable > most)
            {
                (worst, most) = (c, step.Residual[c] / tolerable);
            }
        }

        return worst;
    }
}
