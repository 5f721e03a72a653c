using Certode.Adjoint;
using Certode.Galerkin;
using Certode.Galerkin.Search.Plain;
using static Certode.Studies.ClaimRules;

namespace Certode.Studies;

/// <summary>What the paper's introduction says of how far runs in doubles get.</summary>
internal static class DoubleClaims
{
    public static IEnumerable<Claim> Of(StudyContext context, StabilityStudy stability)
    {
        double? ordinary = Error(25, new Method(MethodFamily.ContinuousGauss, 2), 1000);
        yield return Statement(
            "Section 1",
            "An ordinary solver is accurate at T = 25; ours is cG(2), step 0.001",
            "accurate",
            $"error {Figures.Of(ordinary ?? 0, 2)}",
            Basis.Measured,
            "below 0.001",
            ordinary is null ? null : ordinary < 1e-3
        );

        var high = new Method(MethodFamily.ContinuousGauss, 15);
        int lost = Enumerable.Range(1, 100).FirstOrDefault(time => Error(time, high, 10) > 1);
        yield return Near(
            "Section 1",
            "Limit of order 30 in doubles; ours is the last whole T with an error below 1",
            "48",
            lost > 0 ? lost - 1 : null,
            Basis.Measured,
            $"{lost - 1}"
        );

        // The median of runs with nearly the same step, since a single one may be lucky.
        double? Error(int time, Method method, int stepsPerUnit)
        {
            if (stability.Certificate.Points.FirstOrDefault(point => point.Time == time) is not CertifiedPoint exact)
            {
                return null;
            }

            double[][] finals = new PlainSolver(context.System, method, 0, time).Solve([
                .. Enumerable.Range(time * stepsPerUnit, PlainBundle.Width).Select(count => (long)count),
            ])!;
            return finals
                .Select(final => StepSizeSampler.Distance(final, [.. exact.State]))
                .Order()
                .ElementAt(finals.Length / 2);
        }
    }
}
