using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// The choices of one attempt. With the request they fix each of its steps, and every later attempt. No bound trusts
/// them.
/// </summary>
/// <param name="Bits">The precision at the start.</param>
/// <param name="Floors">
/// For each component, the size below which its tolerance does not fall, until it has once been larger.
/// </param>
internal sealed record MarchPlan(int Bits, Magnitude[] Floors)
{
    /// <summary>No attempt works with more bits.</summary>
    public const int MaxBits = 14_000;

    private const double BitsPerDigit = 3.321928094887362;

    /// <summary>How many bits fewer than at the start are kept, along the run; null for none.</summary>
    public Staircase? Fall { get; init; }

    /// <summary>The longest step along the run, as a share of the whole; null for no limit.</summary>
    public Staircase? LongestStep { get; init; }

    /// <summary>The number of this attempt, from 1.</summary>
    public int Attempt { get; init; } = 1;

    /// <summary>The share of the run that the attempt before this one proved.</summary>
    public double EarlierHorizon { get; init; }

    /// <summary>The bits by which the attempt before this one fell short, where that is known.</summary>
    public double EarlierShortfall { get; init; } = double.PositiveInfinity;

    public static int BitsFor(int digits) => (int)Math.Ceiling(digits * BitsPerDigit);

    public static int DigitsIn(int bits) => (int)(bits / BitsPerDigit);

    /// <summary>The same precision throughout.</summary>
    public static MarchPlan Uniform(Request request, int bits) =>
        new(bits, ToleranceFloors.Initial(request.System.InitialValues(bits)));

    public int BitsAt(double position) => Bits - (int)(Fall?.At(position) ?? 0);
}
