using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>
/// Chooses a precision at which the solver's own errors are small beside what the uncertain inputs cause.
/// </summary>
internal static class BoxPrecision
{
    private const int LeastBits = 48;
    private const int MaxRaises = 4;

    /// <summary>The uncut box, solved with the precision that was given or with one that is high enough.</summary>
    public static Piece SolveWhole(Request request, PieceRunner runner)
    {
        SolveOptions options = request.Options;
        int bits = options.Precision is { } digits ? MarchPlan.BitsFor(digits) : FirstGuess(request);
        for (int raises = 0; ; raises++)
        {
            Piece whole = runner.Run(
                MarchPlan.Uniform(request, bits),
                request.System.InitialValues(bits),
                "Solving for the whole box"
            );
            double missing = MissingBits(whole.Findings, whole.March);
            bool isFixed = options.Precision is not null || options is { Step: not null, Degree: not null };
            if (isFixed || missing <= 0 || raises == MaxRaises || whole.Stop is { Kind: not StopKind.Tube })
            {
                return whole;
            }

            bits += whole.Stop is null ? (int)Math.Min(missing + 16, bits) : bits;
        }
    }

    // 32 bits below the narrowest input, as a share of the largest value.
    private static int FirstGuess(Request request)
    {
        Ball[] values = request.System.InitialValues(512);
        Magnitude largest = Magnitude.Zero,
            narrowest = Magnitude.Infinity;
        for (int index = 0; index < values.Length; index++)
        {
            largest = Magnitude.Max(largest, values[index].UpperMagnitude);
            narrowest =
                request.System.IsUncertain(index) && !values[index].IsExact
                    ? Magnitude.Min(narrowest, values[index].Radius)
                    : narrowest;
        }

        return (int)Math.Clamp(largest.Exponent - narrowest.Exponent + 32, LeastBits, 512);
    }

    // A value that the inputs hardly move is good with nine digits, and one that may be zero with an error of 2^-30.
    // The dual's round-off also grows with the box, so it counts only as far as the rounding of the states explains it.
    private static double MissingBits(Findings findings, March march)
    {
        Magnitude rounding = Magnitude.Zero;
        foreach (Magnitude peak in march.Floors.Peaks)
        {
            rounding = Magnitude.Max(rounding, peak.ScaleByPowerOfTwo(4 - march.Plan.Bits));
        }

        Magnitude stepsPerTime =
            march.Ledger.Count == 0
                ? Magnitude.Zero
                : Magnitude.FromLog2(Math.Log2(march.Ledger.Count) - StepLength.Log2(march.Request.Span));
        double missing = 0;
        for (int index = 0; index < findings.Budget.Count; index++)
        {
            ErrorBudget budget = findings.Budget[index];
            Magnitude explained = rounding * (march.Stability[index].SD + march.Stability[index].SC * stepsPerTime);
            Magnitude own = budget.Discretisation.ScaleByPowerOfTwo(3) + Magnitude.Min(budget.Roundoff, explained);
            Magnitude size = findings.Points[^1].State[index].Midpoint.UpperMagnitude;
            Magnitude allowed = Magnitude.Max(
                budget.Data.ScaleByPowerOfTwo(-4),
                (size > own ? size : Magnitude.One).ScaleByPowerOfTwo(-30)
            );
            missing = Math.Max(missing, (own / allowed).Log2());
        }

        return missing;
    }
}
