using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using static Certode.Intervals.Lane;

namespace Certode.Intervals;

/// <summary>
/// (L5) The elementary functions on either kind of lanes. Each bound holds on complex discs, and so on real balls.
/// All but the exponential lose a lane that is not thin, where they would not be tight.
/// </summary>
internal static class LaneFunctions
{
    /// <summary>A bound of the absolute value, short by at most two roundings.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Reach<T>(in T x)
        where T : struct, ILaneBalls<T> => Vector.Abs(x.Leading) + x.Radius;

    [MethodImpl(Simd.Kernel)]
    public static T Exp<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        (T power, T rest) = T.SplitExp(x);
        T value = power + power * rest;
        return value.Widen(Reach(value) * Growth(x.Radius));
    }

    [MethodImpl(Simd.Kernel)]
    public static T ExpMinusOne<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        (T power, T rest) = T.SplitExp(x);
        T change = power * rest;
        T value = (power - Exactly<T>(1)) + change;
        return value.Widen(Reach(power + change) * Growth(x.Radius));
    }

    [MethodImpl(Simd.Kernel)]
    public static T Log<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T guess = T.Exact(Vector.Log(x.Leading));
        T defect = x * Exp(-guess) - Exactly<T>(1);
        Vector<double> size = Reach(defect);
        return (guess + defect).Widen(size * size).Where(IsBelow(size, Thin));
    }

    [MethodImpl(Simd.Kernel)]
    public static T Logistic<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T near = T.Reciprocal(Exactly<T>(1) + Exp(-x)).Where(IsThin(x));
        T upper = T.Select(IsFar(x), Exactly<T>(1) + FarDecay<T>(), near);

        // A lost disc is found again with its tiny size, which a later divisor may need. A lost pair costs the whole
        // tape.
        return typeof(T) == typeof(PairLanes) ? T.Select(IsFar(-x), FarDecay<T>(), upper) : upper;
    }

    [MethodImpl(Simd.Kernel)]
    public static T Softplus<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T size = WithSignOf(x, x);
        T tail = T.Select(IsFar(size), FarDecay<T>(), Log(Exactly<T>(1) + Exp(-size)));
        return T.Select(IsBelow(x.Leading, 0), tail, x + tail);
    }

    [MethodImpl(Simd.Kernel)]
    public static T Sinh<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T size = WithSignOf(x, x);
        T sum = ExpMinusOne(size) - ExpMinusOne(-size);
        return WithSignOf(x, sum * Exactly<T>(0.5)).Where(IsThin(x));
    }

    [MethodImpl(Simd.Kernel)]
    public static T Cosh<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T growth = Exp(x);
        return ((growth + T.Reciprocal(growth)) * Exactly<T>(0.5)).Where(IsThin(x));
    }

    [MethodImpl(Simd.Kernel)]
    public static T Tanh<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T size = WithSignOf(x, x);
        T decay = ExpMinusOne(-(size + size));
        T near = (-decay * T.Reciprocal(decay + Exactly<T>(2))).Where(IsThin(x));
        return WithSignOf(x, T.Select(IsFar(size + size), Exactly<T>(1) + FarDecay<T>(), near));
    }

    /// <summary>sin(x + quarters × π/2).</summary>
    [MethodImpl(Simd.Kernel)]
    public static T Sin<T>(in T x, int quarters)
        where T : struct, ILaneBalls<T>
    {
        (Vector<double> turns, Vector<long> turn) = Nearest(x.Leading, 2 / Math.PI);
        T t = x - T.Exact(turns) * Circle<T>.HalfPi;
        turn += Vector.Create<long>(quarters);
        Vector<long> isSine = Vector.Equals(turn & Vector<long>.One, Vector<long>.Zero);
        Vector<long> keepsSign = Vector.Equals(turn & Vector.Create(2L), Vector<long>.Zero);

        T[] coefficients = Circle<T>.InverseFactorials;
        T square = -(t * t);
        T sum = Exactly<T>(0).Widen(Reach(coefficients[^1]) * 2);
        for (int degree = coefficients.Length - 3; degree >= 0; degree -= 2)
        {
            sum = T.Select(isSine, coefficients[degree + 1], coefficients[degree]) + square * sum;
        }

        T value = T.Select(isSine, t * sum, sum);
        Vector<long> isReduced = IsBelow(Reach(t), 0.8) & IsBelow(Vector.Abs(x.Leading), 1L << 40);
        return T.Select(keepsSign, value, -value).Where(isReduced & IsThin(t));
    }

    [MethodImpl(Simd.Kernel)]
    public static T Tan<T>(in T x)
        where T : struct, ILaneBalls<T>
    {
        T cos = Sin(x, quarters: 1);
        return (Sin(x, quarters: 0) * T.Reciprocal(cos)).Where(
            Vector.LessThan(cos.Radius, Vector.Abs(cos.Leading) * Thin)
        );
    }

    /// <summary>(D7) At least e^r − 1, but for two roundings.</summary>
    [MethodImpl(Inline)]
    private static Vector<double> Growth(Vector<double> radius)
    {
        Vector<long> isThin = IsBelow(radius, Thin);
        Vector<double> ofThin = radius * (1 + Thin);
        return IsFull(isThin) ? ofThin : Vector.ConditionalSelect(isThin, ofThin, WideGrowth(radius));
    }

    [MethodImpl(Simd.Kernel)]
    private static Vector<double> WideGrowth(Vector<double> radius)
    {
        (DiscLanes power, DiscLanes rest) = DiscLanes.SplitExp(DiscLanes.Exact(radius));
        return Reach(power - Exactly<DiscLanes>(1) + power * rest);
    }

    [MethodImpl(Inline)]
    private static T Exactly<T>(double value)
        where T : struct, ILaneBalls<T> => T.Exact(All(value));

    [MethodImpl(Inline)]
    private static Vector<long> IsThin<T>(in T x)
        where T : struct, ILaneBalls<T> => IsBelow(x.Radius, Thin);

    /// <summary>(S6) The lanes whose real part is above 149 throughout, where a sigmoid is flat.</summary>
    [MethodImpl(Inline)]
    private static Vector<long> IsFar<T>(in T x)
        where T : struct, ILaneBalls<T> =>
        Vector.GreaterThan(x.Leading, All(160)) & Vector.LessThan(x.Radius, x.Leading / 16);

    /// <summary>(S6) Zero ± 2^−212, which is more than 4 e^−149.</summary>
    [MethodImpl(Inline)]
    private static T FarDecay<T>()
        where T : struct, ILaneBalls<T> => Exactly<T>(0).Widen(All(Unit * Unit * Unit * Unit));

    /// <summary>The value, negated in the lanes where the midpoint of x is negative.</summary>
    [MethodImpl(Inline)]
    private static T WithSignOf<T>(in T x, in T value)
        where T : struct, ILaneBalls<T> => T.Select(IsBelow(x.Leading, 0), -value, value);

    private static class Circle<T>
        where T : struct, ILaneBalls<T>
    {
        private const int Bits = 128;

        public static readonly T HalfPi = T.FromBall(Ball.Pi(Bits).ScaleByPowerOfTwo(-1));

        /// <summary>1 / k!, up to the first even k that the series leave out.</summary>
        public static readonly T[] InverseFactorials = Tabulate();

        private static T[] Tabulate()
        {
            var table = new T[2 * T.CircularTerms + 1];
            Ball value = Ball.One.WithPrecision(Bits);
            for (int k = 0; k < table.Length; k++)
            {
                table[k] = T.FromBall(value);
                value /= k + 1;
            }

            return table;
        }
    }
}
