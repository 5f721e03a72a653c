using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

/// <summary>Compares the compiled programs of random formulas with the formulas as they were written.</summary>
public class RandomFormulaTests
{
    private const int Dimension = 2;
    private const string Seed = "(1306,2783)";

    private static readonly Func<Expression, Expression>[] Functions =
    [
        Expression.Sqrt,
        Expression.Exp,
        Expression.Log,
        Expression.Sin,
        Expression.Cos,
        Expression.Tan,
        Expression.Asin,
        Expression.Acos,
        Expression.Atan,
        Expression.Sinh,
        Expression.Cosh,
        Expression.Tanh,
        Expression.Log10,
    ];

    private static readonly Rational Time = new(5, 13);

    [Property(MaxTest = 1500, Replay = Seed)]
    public void CompilingAndWritingKeepValueAndDomain(DoNotSize<int> seed)
    {
        (Problem problem, Rational[] point) = Draw(seed.Item);
        Ball[] expected = [.. problem.VariableDefinitions.Select(variable => Directly(variable.Formula, point))];
        foreach (Problem version in (Problem[])[problem, Problem.Parse(problem.ToOde())])
        {
            if (TryCompile(version) is not { } system)
            {
                Assert.Contains(expected, value => !value.IsFinite);
                continue;
            }

            // Exact folding can prove sqrt(x - x) defined where plain balls cannot, but then it is exactly at the edge,
            // which discs refuse.
            Ball[] actual = system.Slopes.At(Time, point);
            Assert.All(expected, (value, row) =>
                Assert.True(
                    value.IsFinite
                        ? actual[row].IsFinite && value.Overlaps(actual[row])
                        : !actual[row].IsFinite
                            || HasFoldedEdge(problem.VariableDefinitions[row].Formula, point)
                            || HasPoleInDivisor(problem.VariableDefinitions[row].Formula, point),
                    problem.ToOde()
                )
            );
        }
    }

    [Property(MaxTest = 500, Replay = Seed)]
    public void DerivativesMatchDifferenceQuotients(DoNotSize<int> seed)
    {
        (Problem problem, Rational[] point) = Draw(seed.Item);
        if (TryCompile(problem) is not { } system || !system.Hessian.At(Time, point).All(value => value.IsFinite))
        {
            return;
        }

        Ball Jacobian(Rational[] at, int row, int column) =>
            system.Jacobian.At(Time, at).ElementAtOrDefault(Array.IndexOf(system.JacobianEntries, new(row, column)));
        Ball[] hessian = system.Hessian.At(Time, point);
        for (int row = 0; row < Dimension; row++)
        {
            for (int first = 0; first < Dimension; first++)
            {
                AssertSlope(
                    problem,
                    Jacobian(point, row, first),
                    at => Directly(problem.VariableDefinitions[row].Formula, at),
                    point,
                    first
                );
                for (int second = 0; second < Dimension; second++)
                {
                    Ball entry = hessian.ElementAtOrDefault(
                        Array.IndexOf(system.HessianEntries, new(row, Math.Min(first, second), Math.Max(first, second)))
                    );
                    AssertSlope(problem, entry, at => Jacobian(at, row, first), point, second);
                }
            }
        }
    }

    private static void AssertSlope(
        Problem problem,
        Ball claimed,
        Func<Rational[], Ball> function,
        Rational[] point,
        int component
    )
    {
        const int StepBits = 240;
        Rational[] moved = [.. point];
        moved[component] += Rational.One.ScaleByPowerOfTwo(-StepBits);
        Ball quotient = (function(moved) - function(point)).ScaleByPowerOfTwo(StepBits);
        Magnitude tolerance = (quotient.UpperMagnitude + Magnitude.One).ScaleByPowerOfTwo(-50);
        Assert.True(
            !quotient.IsFinite || (claimed.IsFinite && claimed.Overlaps(quotient.Widen(tolerance))),
            $"{claimed} against {quotient} in\n{problem.ToOde()}"
        );
    }

    private static CompiledSystem TryCompile(Problem problem)
    {
        try
        {
            return problem.Compile();
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    // A small pool makes repeated and cancelling parts common, which is where the rewrites act.
    private static (Problem Problem, Rational[] Point) Draw(int seed)
    {
        Random random = new(seed);
        Rational[] exponents = [-3, -2, -1, 0, 1, 2, 3, 5, new(1, 2), new(-3, 2), new(5, 2), new(1, 3)];
        var problem = Problem.Create(
            (time, state) =>
            {
                List<Expression> pool =
                [
                    Expression.Pi,
                    0,
                    1,
                    -2,
                    new Rational(2, 3),
                    time,
                    state[0],
                    state[1],
                    state[0],
                    state[1],
                ];
                for (int step = 0; step < 9; step++)
                {
                    Expression x = pool[^random.Next(1, 5)],
                        y = pool[random.Next(pool.Count)];
                    pool.Add(
                        random.Next(16) switch
                        {
                            0 or 1 => x + y,
                            2 or 3 => x - y,
                            4 => y - x,
                            5 or 6 or 7 => x * y,
                            8 => x / y,
                            9 => -x,
                            10 or 11 => Expression.Pow(x, exponents[random.Next(exponents.Length)]),
                            12 => random.Next(2) == 0 ? Expression.Atan2(x, y) : Expression.Pow(x, state[1]),
                            _ => Functions[random.Next(Functions.Length)](x),
                        }
                    );
                }

                return pool[^Dimension..];
            },
            [0, 0]
        );
        return (problem, [new(random.Next(-20, 40) * 2 + 1, 94), new(random.Next(-20, 40) * 2 + 1, 106)]);
    }

    private static bool HasFoldedEdge(Expression formula, Rational[] point) =>
        Expression
            .Parts([formula])
            .Any(part =>
                part.Left is not null
                && !Directly(part, point).IsFinite
                && Directly(part.Left, point) is { IsFinite: true } operand
                && part switch
                {
                    { Form: Form.Power } => operand.ContainsZero && Directly(part.Right!, point).IsPositive,
                    { Operation: Operation.Sqrt or Operation.Atan2 } => operand.ContainsZero,
                    { Operation: Operation.Asin or Operation.Acos } => Ball.Abs(operand).Contains(1),
                    _ => false,
                }
            );

    // Such a quotient takes its limit, which QuotientTests checks.
    private static bool HasPoleInDivisor(Expression formula, Rational[] point)
    {
        Expression DivisorOf(Expression part) =>
            part.Form == Form.Quotient ? part.Right
            : part is { Form: Form.Power, Right.Number.Sign: < 0 } ? part.Left
            : null;
        List<Expression> Divisors(List<Expression> roots) =>
            [.. Expression.Parts(roots).Select(DivisorOf).OfType<Expression>()];
        return Divisors(Divisors([formula]))
            .Any(inner => Directly(inner, point) is { IsFinite: true, ContainsZero: true });
    }

    private static Ball Directly(Expression formula, Rational[] point)
    {
        Ball x = formula.Left is null ? default : Directly(formula.Left, point),
            y = formula.Right == formula.Left ? x : Directly(formula.Right!, point);
        return !x.IsFinite || !y.IsFinite
            ? Ball.Indeterminate
            : formula.Form switch
            {
                Form.Number => Ball.FromRational(formula.Number, Bits),
                Form.Pi => Ball.Pi(Bits),
                Form.Time => Ball.FromRational(Time, Bits),
                Form.Symbol => Ball.FromRational(point[formula.Name[1] - '0'], Bits),
                Form.Quotient => x / y,
                Form.Power when formula.Right is { Form: Form.Number, Number: { IsInteger: true } whole } => Ball.Pow(
                    x,
                    (int)whole.Numerator
                ),
                Form.Power => Ball.Exp(y * Ball.Log(x)),
                _ => Arithmetic.Apply(formula.Operation, x, y),
            };
    }
}
