namespace Certode.Intervals;

/// <summary>
/// The three power series behind the functions on discs. Each is summed in plain doubles, and on its stated range is
/// within <see cref="Error"/> of the true sum and has a slope of at most 1 (D5).
/// </summary>
internal static class Series
{
    /// <summary>2^-49.</summary>
    public const double Error = 1.0 / (1L << 49);

    /// <summary>Σ t^k / (2k + 1)! for |t| ≤ 1: sinh(x) / x at t = x², and sin(x) / x at t = −x².</summary>
    public static double Odd(double t) =>
        1
        + t
            * (
                1.0 / 6
                + t
                    * (
                        1.0 / 120
                        + t
                            * (
                                1.0 / 5040
                                + t
                                    * (
                                        1.0 / 362880
                                        + t
                                            * (
                                                1.0 / 39916800
                                                + t
                                                    * (
                                                        1.0 / 6227020800
                                                        + t * (1.0 / 1307674368000 + t * (1.0 / 355687428096000))
                                                    )
                                            )
                                    )
                            )
                    )
            );

    /// <summary>Σ t^k / (2k + 2)! for |t| ≤ 1: (cosh x − 1) / t at t = x², and (cos x − 1) / t at t = −x².</summary>
    public static double Even(double t) =>
        0.5
        + t
            * (
                1.0 / 24
                + t
                    * (
                        1.0 / 720
                        + t
                            * (
                                1.0 / 40320
                                + t
                                    * (
                                        1.0 / 3628800
                                        + t
                                            * (
                                                1.0 / 479001600
                                                + t
                                                    * (
                                                        1.0 / 87178291200
                                                        + t * (1.0 / 20922789888000 + t * (1.0 / 6402373705728000))
                                                    )
                                            )
                                    )
                            )
                    )
            );

    /// <summary>Σ t^k / (2k + 1) for |t| ≤ 0.041: atanh(x) / x at t = x², and atan(x) / x at t = −x².</summary>
    public static double Inverse(double t) =>
        1
        + t
            * (
                1.0 / 3
                + t
                    * (
                        1.0 / 5
                        + t
                            * (
                                1.0 / 7
                                + t
                                    * (
                                        1.0 / 9
                                        + t
                                            * (
                                                1.0 / 11
                                                + t
                                                    * (
                                                        1.0 / 13
                                                        + t
                                                            * (
                                                                1.0 / 15
                                                                + t * (1.0 / 17 + t * (1.0 / 19 + t * (1.0 / 21)))
                                                            )
                                                    )
                                            )
                                    )
                            )
                    )
            );
}
