using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// How long a degree would agree with the next, found without running either that far. Late errors are dwarfed by the
/// early ones that have grown, and the difference is far too small to feel the nonlinear terms, so the linearised flow
/// can carry it.
/// </summary>
/// <param name="Degree">The lower degree of the pair.</param>
/// <param name="Time">About when the difference passes the tolerance.</param>
internal sealed record CarriedAgreement(int Degree, double Time)
{
    /// <summary>
    /// Carries each pair's last difference along a solution that has a mesh point there, and beyond its end at its mean
    /// rate.
    /// </summary>
    /// <remarks>Two runs that are equal to the last bit tell nothing, and are left out.</remarks>
    public static CarriedAgreement[] Of(ConvergenceStudy start, StabilityStudy flow)
    {
        double tolerance = RoundNumbers.Log10(start.Tolerance);
        return start.Reason is not null || flow.Reason is not null
            ? []
            : [.. start.Degrees.Zip(start.Degrees.Skip(1), Carry).Where(pair => double.IsFinite(pair.Time))];

        CarriedAgreement Carry(DegreeResult lower, DegreeResult higher)
        {
            if (lower.HasParted)
            {
                return new(lower.Method.Degree, lower.AgreesUntil!.Value.ToDouble());
            }

            BigFloat[] difference =
            [
                .. lower.LastState.Zip(higher.LastState, (left, right) => BigFloat.AddExact(left, -right)),
            ];
            (Rational time, double size) = flow.Record!.Carry(start.Reached, difference)
                .TakeWhile(point => point.Log10 <= tolerance)
                .LastOrDefault((start.Reached, double.NaN));
            return new(
                lower.Method.Degree,
                double.IsNaN(size)
                    ? size
                    : time.ToDouble() + (time == flow.Reached ? (tolerance - size) / flow.Growth!.Slope : 0)
            );
        }
    }
}
