using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Adjoint.Tests.Sets.Draws;
using Interval = Certode.Intervals.Interval;

namespace Certode.Adjoint.Tests.Sets;

/// <summary>Taylor models and zonotopes against balls of 256 bits.</summary>
public class ModelTests
{
    private static readonly Operation[] Operations =
    [
        .. Enum.GetValues<Operation>().Where(operation => operation > Operation.Time),
    ];

    [Fact]
    public void ArithmeticEnclosesItsResult() => Encloses([Operation.Add, Operation.Subtract, Operation.Multiply], 600);

    [Fact]
    public void EachFunctionEnclosesItsResult() => Encloses(Operations, 1200);

    [Fact]
    public void APartOfAModelHoldsItsValues() =>
        ForAll(
            from space in Spaces(Gen.Constant(true))
            from drawn in Operands(space)
            from share in Rough
            select (drawn, share),
            300,
            pair =>
            {
                (TaylorModel model, _, double[] place, _) = pair.drawn;
                double time = Math.Abs(pair.share);
                Ball At(double first, double when) => Polynomial(model, [first, .. place[1..]], Exact(when));
                Holds(model.At(Interval.FromDouble(time)), place, 0, At(place[0], time), "a time");
                Holds(model.At(new(time / 2, time)), place, 0, At(place[0], time), "the end of some times");
                Holds(model.Substitute(0, -0.5, 0.5), place, 1, At(place[0] / 2 - 0.5, 1), "a half");
                Holds(model.Substitute(place.Length, 0.5, 0.5), place, 0, At(place[0], 0.5), "the later half");
                Holds(model.In(model.Space with { Degree = 1 }), place, 1, At(place[0], 1), "a lower degree");
                Holds(model.ValueAt([.. place, time]), place, 0, At(place[0], time), "a value");
            }
        );

    [Fact]
    public void APeakBoundsEveryValueAndIsAttained() =>
        ForAll(from space in Spaces(Gen.Elements(true, false)) from drawn in Operands(space) select drawn, 300, drawn =>
        {
            Peak peak = Peak.Of(drawn.Left, 1e-6);
            Ball value = Polynomial(drawn.Left, drawn.Place, 1) + Exact(drawn.Left.Remainder);
            Assert.False(Ball.Greater(value, Exact(peak.Upper)) == true, $"{value} is above {peak.Upper}");
            Ball attained = Polynomial(drawn.Left, peak.Place, Exact(peak.Place[^1]))
                .Widen(Magnitude.FromDouble(drawn.Left.Remainder / 2));
            Assert.True(peak.Attained.ToBall(Bits).Contains(attained), $"{peak.Attained} misses {attained}");
        });

    [Fact]
    public void AZonotopeHoldsItsImagesInAnyFrame() =>
        ForAll(
            from matrices in Rough.ArrayOf(4).ArrayOf(4)
            from radius in Gen.Elements(0, 0, 0.125)
            from frame in Rough.ArrayOf(8)
            from isReduced in Gen.Elements(true, false)
            select (matrices, radius, frame, isReduced),
            600,
            drawn =>
            {
                Zonotope set = Zonotope.Box([1, 0]);
                Ball[] member = [Exact(1), Exact(0)];
                foreach (double[] matrix in drawn.matrices)
                {
                    set = set.Map(new(2, matrix, [drawn.radius, 0, 0, 0]), [0, 0]);
                    set = drawn.isReduced ? set.Reduce(new FixedGuide(drawn.frame)) : set;
                    member =
                    [
                        (Exact(matrix[0]) + Exact(drawn.radius)) * member[0] + Exact(matrix[1]) * member[1],
                        Exact(matrix[2]) * member[0] + Exact(matrix[3]) * member[1],
                    ];
                    Assert.All([0, 1], row =>
                        Assert.False(Ball.Greater(Ball.Abs(member[row]), Exact(set.Hull[row])) == true)
                    );
                }

                // Along this row the member nearly cancels, so that only the rounding is left.
                double[] across = [member[1].ToDouble(), -member[0].ToDouble(), 0, 0];
                Ball rest = Exact(across[0]) * member[0] + Exact(across[1]) * member[1];
                Assert.False(
                    Ball.Greater(Ball.Abs(rest), Exact(set.Map(IntervalMatrix.Exact(2, across), [0, 0]).Hull[0]))
                        == true
                );
            }
        );

    private static void Encloses(Operation[] operations, int count)
    {
        int finite = 0;
        ForAll(
            from space in Spaces(Gen.Elements(true, false))
            from drawn in Operands(space)
            from operation in Gen.Elements(operations)
            select (drawn, operation),
            count,
            pair =>
            {
                (TaylorModel left, TaylorModel right, double[] place, double side) = pair.drawn;
                Ball Member(TaylorModel model) => Polynomial(model, place, 1) + Exact(side * model.Remainder);
                TaylorModel result = ModelFunctions.Apply(pair.operation, left, right);
                Holds(
                    result,
                    place,
                    1,
                    Arithmetic.Apply(pair.operation, Member(left), Member(right)),
                    pair.operation.ToString()
                );
                finite += result.IsFinite ? 1 : 0;
            }
        );
        Assert.InRange(finite, 0.7 * count, count);
    }

    private static Gen<ModelSpace> Spaces(Gen<bool> hasTime) =>
        from variables in Gen.Choose(1, 3)
        from degree in Gen.Choose(1, 4)
        from timed in hasTime
        select new ModelSpace(new(variables, degree), degree, timed);

    private static Gen<(TaylorModel Left, TaylorModel Right, double[] Place, double Side)> Operands(ModelSpace space) =>
        from left in Models(space)
        from right in Models(space)
        from place in Coordinate.ArrayOf(space.Monomials.Variables)
        from side in Gen.Elements(-1.0, 1.0)
        select (left, right, place, side);

    // Terms of one sign and no remainder leave no slack in the bounds.
    private static Gen<TaylorModel> Models(ModelSpace space) =>
        from degree in Gen.Choose(0, space.Degree)
        from terms in Rough.ArrayOf(space.Length(degree))
        from orders in Gen.Elements(1, 2, 8)
        from size in Gen.Elements(1e-6, 0.01, 0.1, 0.5)
        from isPositive in Gen.Elements(true, false)
        from remainder in Gen.Elements(0, 0, 1e-3)
        select TaylorModel.Of(
            space,
            [
                .. terms.Select(
                    (term, index) =>
                        index % space.Orders >= orders
                            ? 0
                            : (isPositive ? Math.Abs(term) : term) * (index == 0 ? 1 : size / terms.Length)
                ),
            ],
            remainder
        );

    private sealed class FixedGuide(double[] entries) : IGeneratorGuide
    {
        public Merger Propose(ReadOnlySpan<double> generators, ReadOnlySpan<double> hull) =>
            new([.. Enumerable.Repeat(true, generators.Length / 2)], entries[..4], entries[4..]);
    }
}
