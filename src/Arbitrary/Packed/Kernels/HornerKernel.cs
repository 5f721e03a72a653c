using System.Runtime.CompilerServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// Horner's rule on digits in fixed places, with no radius to keep. Its error is (F3) of
/// docs/internals/tables-and-functions.md.
/// </summary>
[SkipLocalsInit]
internal static unsafe class HornerKernel
{
    /// <summary>
    /// Runs sum = sum × z + coefficient for each step, from a sum of zero. Padding lanes are computed like the others.
    /// </summary>
    public static void Run(double* sum, double* z, int limbsOfZ, int stride, ReadOnlySpan<Step> steps)
    {
        if (Simd.IsWide)
            Run<WideLanes>(sum, z, limbsOfZ, stride, steps);
        else
            Run<PortableLanes>(sum, z, limbsOfZ, stride, steps);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Run<T>(double* sum, double* z, nint limbsOfZ, nint stride, ReadOnlySpan<Step> steps)
        where T : unmanaged, ILanes<T>
    {
        // Four registers of lanes hide the latency; at the edge the last one is simply done again.
        for (nint lane = 0; lane < stride; lane += 4 * T.Width)
        {
            nint last = stride - T.Width - lane,
                b = Math.Min(T.Width, last),
                c = Math.Min(2 * T.Width, last),
                d = Math.Min(3 * T.Width, last);
            nint held = 0;
            foreach (ref readonly Step step in steps)
            {
                // A plane reads only planes above itself, so the sum is overwritten from the bottom up.
                T carryA = default,
                    carryB = default,
                    carryC = default,
                    carryD = default;
                for (nint plane = step.Planes - 1; plane >= 0; plane--)
                {
                    T sumA = plane < step.CoefficientLimbs
                            ? T.Broadcast(step.Coefficient[plane * Simd.Alignment])
                            : default,
                        sumB = sumA,
                        sumC = sumA,
                        sumD = sumA;
                    nint column = plane - step.Offset,
                        first = Math.Max(0, column - limbsOfZ + 1);
                    double* left = sum + (first * stride) + lane,
                        right = z + ((column - first) * stride) + lane;
                    for (
                        nint terms = Math.Min(held, column + 1) - first;
                        terms > 0;
                        terms--, left += stride, right -= stride
                    )
                    {
                        sumA = T.MultiplyAdd(T.Load(left), T.Load(right), sumA);
                        sumB = T.MultiplyAdd(T.Load(left + b), T.Load(right + b), sumB);
                        sumC = T.MultiplyAdd(T.Load(left + c), T.Load(right + c), sumC);
                        sumD = T.MultiplyAdd(T.Load(left + d), T.Load(right + d), sumD);
                    }

                    (sumA, sumB, sumC, sumD) = (sumA + carryA, sumB + carryB, sumC + carryC, sumD + carryD);
                    if (plane > 0)
                    {
                        sumA = LimbKernels.TakeCarry(sumA, out carryA);
                        sumB = LimbKernels.TakeCarry(sumB, out carryB);
                        sumC = LimbKernels.TakeCarry(sumC, out carryC);
                        sumD = LimbKernels.TakeCarry(sumD, out carryD);
                    }

                    double* target = sum + (plane * stride) + lane;
                    sumA.Store(target);
                    sumB.Store(target + b);
                    sumC.Store(target + c);
                    sumD.Store(target + d);
                }

                held = step.Planes;
            }
        }
    }

    /// <summary>
    /// The sum's new planes start at the coefficient's first, and the product's start <see cref="Offset"/> ≥ 1 lower.
    /// </summary>
    internal readonly struct Step(PackedVector coefficient, int planes, int offset)
    {
        public double* Coefficient { get; } = coefficient.Plane(0);

        public int CoefficientLimbs { get; } = coefficient.Limbs;

        public int Planes { get; } = planes;

        public int Offset { get; } = offset;
    }
}
