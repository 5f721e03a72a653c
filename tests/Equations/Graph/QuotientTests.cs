using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class QuotientTests
{
    private static readonly string[] Arguments =
    [
        "v",
        "-v",
        "2*v",
        "v+1",
        "(v+1)/3",
        "-1-v",
        "v*t",
        "v/t",
        "v^2",
        "ln(v)",
    ];

    // U and W stand for arguments, and A and B for further pieces.
    private static readonly string[] Pieces =
    [
        "U",
        "U",
        "3",
        "-pi",
        "exp(U)",
        "exp(U)-1",
        "2-2*exp(U)",
        "1+exp(U)",
        "-2-pi*exp(U)",
        "exp(U)+exp(W)",
        "exp(U)-exp(W)",
        "3*exp(U)+exp(-U)",
        "exp(U)^2+1",
        "sinh(U)",
        "cosh(U)",
        "1+tanh(U)",
        "tanh(U)*pi-pi",
        "0.5-tanh(U)/2",
        "-2-2*tanh(U)",
        "2+tanh(U)",
        "1+2/U",
        "U+U*W",
        "A*B",
        "A/B",
        "A/B",
        "A^2",
        "A^(-2)",
        "1+A/B",
        "ln(A*B)",
        "sqrt(A/B)",
        "(A/B)^(1/3)",
        "A+B",
        "1/A",
    ];

    // The value and the first two derivatives at v = 0, from the series.
    [Theory]
    [InlineData("1/(1+2^4/v^4)", "0 0 0")]
    [InlineData("1/(1+(2/v)^2)", "0 0 1/2")]
    [InlineData("(1+2*v^(-1))^(-1)", "0 1/2 -1/2")]
    [InlineData("(2/v)^2/(1+(2/v)^2)", "1 0 -1/2")]
    [InlineData("(1+3/v)/(1+1/v)", "3 -2 4")]
    [InlineData("1/(v*(1+1/v))", "1 -1 2")]
    [InlineData("1/(1+(1+1/v)^2)", "0 0 2")]
    [InlineData("1/(1+1/(v+v^2))", "0 1 0")]
    [InlineData("1/(1/v+1/(v+1))", "0 1 -2")]
    [InlineData("1+v/(1/v)", "1 0 2")]
    [InlineData("1+v^2+1/(1+(2/0)^4)+1/(1+(2/0)^1.7)", "1 0 2")]
    [InlineData("v^2/(exp(v)-1)", "0 1 -1")]
    [InlineData("v^2/(exp(v)-1)^2", "1 -1 5/6")]
    [InlineData("v*(1/(exp(v)-1))", "1 -1/2 1/6")]
    [InlineData("v*(exp(v)-1)^(-1)", "1 -1/2 1/6")]
    [InlineData("v*((2-exp(v))/(exp(v)-1))", "1 -3/2 1/6")]
    [InlineData("(2*v-v*exp(v))/(exp(v)-1)", "1 -3/2 1/6")]
    [InlineData("v/(10*exp(v)-10)", "1/10 -1/20 1/60")]
    [InlineData("(exp(v)-1)/v", "1 1/2 1/3")]
    [InlineData("(exp(2*v)-1)/(exp(v)-1)", "2 1 1")]
    [InlineData("v/(exp(v)-exp(-v))", "1/2 0 -1/6")]
    [InlineData("v/sinh(v)", "1 0 -1/3")]
    [InlineData("1/(v/(exp(v)-1))", "1 1/2 1/3")]
    public void AQuotientTakesItsLimit(string formula, string expected)
    {
        CompiledSystem system = Compile(formula);
        AssertExactly(expected, [system.Slopes.At(0, 0)[0], system.Jacobian.At(0, 0)[0], system.Hessian.At(0, 0)[0]]);
    }

    [Theory]
    [InlineData("1/(1+ln(v)/v)")]
    [InlineData("1/(1+(1/v)^1.5)")]
    [InlineData("(1+1/v^2)/(1+1/v)")]
    [InlineData("v/(exp(v)-1)^2")]
    [InlineData("(exp(v)-1)/v^2")]
    [InlineData("(v+0*ln(v))/(exp(v)-1)")]
    [InlineData("1/(1/v-1/sin(v))")]
    public void OtherSingularitiesStay(string formula) => Assert.False(Compile(formula).Slopes.At(0, 0)[0].IsFinite);

    // With c = 0 both limits depend on what each zero stands for.
    [Theory]
    [InlineData("(1/c)/(1+1/(2*c))")]
    [InlineData("1/(1+1/c-2/(2*c))")]
    [InlineData("1/(1+2/(2*c)-1/c)")]
    [InlineData("1/(1+1/c-c/c^2)")]
    [InlineData("1/(1+1/c+1/(-c))")]
    [InlineData("1/(1+c/c)")]
    [InlineData("1/(1+(2*(v+1/(2*c))-(v+1/c)))")]
    [InlineData("1/(1+2*(pi*(1+1/(2*c)))-pi*(1+1/c))")]
    [InlineData("1/(1+(v/c+v/(-c)))")]
    [InlineData("(v+1/c)/(v+1/(2*c))")]
    [InlineData("1/(1+(v+1/c)/(v+1/(2*c)))")]
    [InlineData("1/(1+(1/c+1/(-c)))")]
    public void TwoExactZerosDoNotCancel(string formula) =>
        Assert.Throws<ProblemException>(() => Problem.Parse($"par c=0\nv'={formula}").Compile());

    [Theory]
    [InlineData("1/(1+exp(-v/1e-4))", 0, 1)]
    [InlineData("3/(2+5*exp(v*1e4))^2", 0.75, 0)]
    [InlineData("(1+exp(v*1e4))^(-1)", 1, 0)]
    [InlineData("exp(v*1e4)/(1+exp(v*1e4))", 0, 1)]
    [InlineData("1/(1+exp(v*1e4))*exp(v*1e4)", 0, 1)]
    [InlineData("exp(v*1e4)/(1+exp(v*1e4))^2", 0, 0)]
    [InlineData("exp(v*1e4)/(exp(v*1e4)+exp(-v*1e4))", 0, 1)]
    [InlineData("(2+3*exp(v*1e4))/(1+exp(v*1e4))", 2, 3)]
    [InlineData("(exp(v*1e4)-exp(-v*1e4))/(exp(v*1e4)+exp(-v*1e4))", -1, 1)]
    [InlineData("(1-exp(-2e4*v))/(1+exp(-2e4*v))", -1, 1)]
    [InlineData("(exp(1e4*v)^2-1)/(exp(1e4*v)^2+1)", -1, 1)]
    [InlineData("sinh(1e4*v)/cosh(1e4*v)", -1, 1)]
    [InlineData("1/cosh(1e4*v)^2", 0, 0)]
    [InlineData("1/(1+10^(-1e4*v))", 0, 1)]
    [InlineData("(1/(1+exp(-1e4*v)))^0.01", 0, 1)]
    [InlineData("1/sqrt(1+exp(-1e4*v))", 0, 1)]
    [InlineData("(4+4*exp(1e4*v))^(-1.5)", 0.125, 0)]
    public void ASteepSigmoidIsFlatOnWideDiscs(string formula, double below, double above)
    {
        Tape slopes = Compile(formula).Slopes;
        foreach ((double centre, double level) in ((double, double)[])[(-2, below), (2, above)])
        {
            var outputs = new Disc[1];
            slopes.Evaluate([Disc.FromParts(centre, 1, 0)], Disc.Zero, new Disc[slopes.Instructions.Length], outputs);
            Ball gap = outputs[0].ToBall() - Ball.FromDouble(level, Bits);
            Assert.True(gap.UpperMagnitude < Magnitude.PowerOfTwo(-40), $"{gap} at {centre}");
        }
    }

    [Theory]
    [InlineData("1+tanh(v)", -100)]
    [InlineData("pi*tanh(v)-pi", 100)]
    public void TheTailOfATanhStepDoesNotCancel(string formula, int v)
    {
        var outputs = new Disc[1];
        Tape jacobian = Compile(formula).Jacobian;
        jacobian.Evaluate([Disc.FromDouble(v)], Disc.Zero, new Disc[jacobian.Instructions.Length], outputs);
        Assert.True(outputs[0].IsPositive && outputs[0].UpperMagnitude < Magnitude.PowerOfTwo(-280));
    }

    [Theory]
    [InlineData("ln(1+exp(1e4*v))/1e4", 0, 2)]
    [InlineData("ln(cosh(1e4*v)*2)/1e4", 2, 2)]
    [InlineData("ln(exp(1e4*v)+exp(1e4*t))/1e4", 0, 2)]
    public void ARoundedCornerIsNarrowOnWideDiscs(string formula, int below, int above)
    {
        Tape slopes = Compile(formula).Slopes;
        foreach ((double centre, int level) in ((double, int)[])[(-2, below), (2, above)])
        {
            var outputs = new Disc[1];
            slopes.Evaluate(
                [Disc.FromParts(centre, 0.25, 0)],
                Disc.Zero,
                new Disc[slopes.Instructions.Length],
                outputs
            );
            Assert.True(outputs[0].ToBall().Contains(level) && outputs[0].ToBall().Radius < Magnitude.One);
        }
    }

    [Fact]
    public void TheLogisticFunctionAndItsIntegralHoldTheirValuesAtTheEnds()
    {
        foreach (double centre in (double[])[0, 1e-200, -1e-9, 0.49, -1.5, 1.97, -1.99, 3, -40, 800, -800])
        {
            foreach (double radius in (double[])[0, 1e-12, 1e-5, 0.2, 0.9])
            {
                Ball ball = Ball.FromDouble(centre, Bits).Widen(Magnitude.FromDouble(radius));
                foreach (int side in (int[])[-1, 0, 1])
                {
                    Ball truth =
                        1 / (1 + Ball.Exp(-Ball.FromDouble(centre, 2000) - side * Ball.FromDouble(radius, 2000)));
                    Ball softplus = Ball.Log(
                        1 + Ball.Exp(Ball.FromDouble(centre, 2000) + side * Ball.FromDouble(radius, 2000))
                    );
                    Assert.All([Ball.Softplus(ball), Disc.Softplus(Disc.FromBall(ball)).ToBall()], value =>
                        Assert.True(
                            value.IsFinite && value.Contains(softplus),
                            $"P({centre} + {side * radius}) and {value}"
                        )
                    );
                    Assert.All([Ball.Logistic(ball), Disc.Logistic(Disc.FromBall(ball)).ToBall()], value =>
                        Assert.True(
                            value.Contains(truth) && value.Radius <= truth.UpperMagnitude.ScaleByPowerOfTwo(4),
                            $"L({centre} + {side * radius}) and {value}"
                        )
                    );
                }
            }
        }
    }

    [Property(MaxTest = 3000, Replay = "(1306,2783)")]
    public void RewritingKeepsTheValueAndTheDomain(DoNotSize<int> seed)
    {
        Random random = new(seed.Item);
        string[] arguments = [random.GetItems(Arguments, 1)[0], random.GetItems(Arguments, 1)[0]];
        string Piece(int depth) =>
            "("
            + string.Concat(
                Pieces[random.Next(depth == 0 ? Array.IndexOf(Pieces, "A*B") : Pieces.Length)]
                    .Select(letter =>
                        letter switch
                        {
                            'U' or 'W' => $"({arguments[random.Next(4) / 3]})",
                            'A' or 'B' => Piece(depth - 1),
                            _ => letter.ToString(),
                        }
                    )
            )
            + ")";
        string formula = $"{Piece(2)}/{Piece(2)}*{Piece(1)}";
        Problem problem = Problem.Parse($"v'={formula}");
        Rational v = new(random.Next(-40, 40) * 2 + 1, 46);
        Ball expected = AsWritten(problem.VariableDefinitions[0].Formula, Ball.FromRational(v, Bits));
        bool isOutsideLogarithm = v.Sign < 0 && formula.Contains("ln(v)", StringComparison.Ordinal);
        if (expected.IsFinite)
        {
            Ball actual = problem.Compile().Slopes.At(new(5, 13), v)[0];
            Assert.True(actual.IsFinite && actual.Overlaps(expected), $"{formula} at {v}");
        }
        else if (isOutsideLogarithm)
        {
            Exception error = Record.Exception(() => problem.Compile());
            Assert.True(
                error is ProblemException || !problem.Compile().Slopes.At(new(5, 13), v)[0].IsFinite,
                $"{formula} at {v}"
            );
        }
    }

    private static CompiledSystem Compile(string formula) => Problem.Parse($"v'={formula}").Compile();

    private static Ball AsWritten(Expression formula, Ball v)
    {
        Ball x = formula.Left is null ? default : AsWritten(formula.Left, v),
            y = formula.Right == formula.Left ? x : AsWritten(formula.Right!, v);
        return formula.Form switch
        {
            Form.Number => Ball.FromRational(formula.Number, Bits),
            Form.Pi => Ball.Pi(Bits),
            Form.Time => Ball.FromRational(new(5, 13), Bits),
            Form.Symbol => v,
            Form.Quotient => x / y,
            Form.Power => y.IsExact ? Ball.Pow(x, y) : Ball.Exp(y * Ball.Log(x)),
            _ => Arithmetic.Apply(formula.Operation, x, y),
        };
    }
}
