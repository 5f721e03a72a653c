using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Adjoint.Tests.Sets;

/// <summary>What the properties of polynomial sets share.</summary>
internal static class Draws
{
    public const int Bits = 256;

    /// <summary>Multiples of 1/8 up to a size, which print short and are exact.</summary>
    public static Gen<double> Eighths(int most) => Gen.Choose(-8 * most, 8 * most).Select(count => count / 8.0);

    /// <summary>Numbers in [−1, 1] with all their bits in use, so that arithmetic on them rounds.</summary>
    public static Gen<double> Rough => Gen.Choose(-1_000_000, 1_000_000).Select(count => count / 1_000_003.0);

    /// <summary>Mostly an end of [−1, 1], where remainders are greatest, and otherwise a point inside.</summary>
    public static Gen<double> Coordinate => Gen.OneOf(Gen.Elements(-1.0, 1.0), Gen.Elements(-1.0, 1.0), Eighths(1));

    public static void ForAll<T>(Gen<T> cases, int count, Action<T> check) => Seeded.ForAll(cases, count, drawn =>
        {
            check(drawn);
            return true;
        });

    public static Ball Exact(double value) => Ball.FromDouble(value, Bits);

    /// <summary>A model's polynomial at a place and a time, in arithmetic that shares nothing with it.</summary>
    public static Ball Polynomial(TaylorModel model, double[] place, Ball time)
    {
        Ball sum = Exact(0);
        for (int index = 0; index < model.Coefficients.Length; index++)
        {
            Ball term = Exact(model.Coefficients[index]) * Ball.Pow(time, index % model.Space.Orders);
            foreach (
                (int variable, byte power) in model.Space.Monomials.Powers(index / model.Space.Orders).ToArray().Index()
            )
            {
                term *= Ball.Pow(Exact(place[variable]), power);
            }

            sum += term;
        }

        return sum;
    }

    public static void Holds(TaylorModel model, double[] place, Ball time, Ball truth, string what)
    {
        Ball error = truth - Polynomial(model, place, time);
        Assert.True(
            !model.IsFinite || (truth.IsFinite && error.LowerMagnitude <= Magnitude.FromDouble(model.Remainder)),
            $"{what} at ({string.Join(", ", place)}) errs by {error}, beyond {model.Remainder}"
        );
    }
}
