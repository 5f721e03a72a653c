using Certode.Arbitrary;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>Generators of options, at 8 to 50 digits and in either direction of time.</summary>
internal static class Settings
{
    /// <summary>A few long steps of a low degree, so that the error is large.</summary>
    public static Gen<SolveOptions> Coarse =>
        from method in Draw.Methods(8)
        from step in Draw.Fractions("1/16", "1/10", "1/5", "1/4", "1/3", "1/2", "1")
        from count in Gen.Choose(1, 8)
        from options in Over(Rational.Min(step * count, 2))
        select options with
        {
            Family = method.Family,
            Degree = method.Degree,
            Step = step,
            Every = 2 * step,
        };

    /// <summary>Chosen steps and degrees, so that round-off matters.</summary>
    public static Gen<SolveOptions> Chosen =>
        from family in Draw.Families
        from span in Draw.Fractions("1/3", "1/2", "1")
        from options in Over(span)
        from asksDigits in Gen.Elements(false, false, true)
        select options with
        {
            Family = family,
            Every = span / 2,
            Digits = asksDigits ? options.Precision : null,
            Precision = asksDigits ? null : options.Precision,
        };

    public static Gen<SolveOptions> Any => Gen.Frequency((5, Coarse), (1, Chosen));

    /// <summary>For stiff systems: forward, and with steps that still span many of their time scales.</summary>
    public static Gen<SolveOptions> Damped =>
        Coarse.Select(options =>
            options with
            {
                To = options.From + Rational.Abs(options.To.Value - options.From.Value) / 4,
                Step = options.Step / 4,
                Every = options.Every / 4,
            }
        );

    private static Gen<SolveOptions> Over(Rational span) =>
        from start in Draw.Fractions("0", "0", "-1/2", "1/3")
        from direction in Gen.Elements(1, 1, -1)
        from digits in Gen.Frequency((1, Gen.Constant(8)), (1, Gen.Choose(8, 16)), (1, Gen.Choose(17, 50)))
        select new SolveOptions
        {
            From = start,
            To = start + direction * span,
            Precision = digits,
            Threads = 1,
        };
}
