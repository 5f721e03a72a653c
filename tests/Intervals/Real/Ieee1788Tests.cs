using System.Globalization;
using Xunit.Abstractions;

namespace Certode.Intervals.Tests;

public class Ieee1788Tests(ITestOutputHelper output)
{
    private static readonly string[] LeftOut =
    [
        "exp2",
        "exp10",
        "expm1",
        "log2",
        "logp1",
        "cbrt",
        "hypot",
        "sec",
        "csc",
        "cot",
        "sech",
        "csch",
        "coth",
        "asinh",
        "acosh",
        "atanh",
        "sign",
        "ceil",
        "floor",
        "trunc",
        "roundTiesToEven",
        "roundTiesToAway",
    ];

    private static readonly string[] Elementary =
    [
        "pown",
        "pow",
        "exp",
        "log",
        "log10",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "atan2",
        "sinh",
        "cosh",
        "tanh",
    ];

    [SkippableFact]
    public void EveryBareCaseIsMet()
    {
        Skip.IfNot(
            Directory.Exists(ItlCase.Folder),
            $"No IEEE 1788 vectors in {ItlCase.Folder}; set CERTODE_IEEE1788 to their folder."
        );
        ItlCase[] all = [.. ItlCase.ReadAll()];
        ItlCase[] cases = [.. all.Where(test => !LeftOut.Contains(test.Operation))];
        output.WriteLine(
            $"{cases.Length} cases run, {cases.Count(test => Passes(test, 0))} tightest, {cases.Count(test => Passes(test, 1))} within 1 ulp; {all.Length - cases.Length} left out"
        );

        Assert.Empty(Elementary.Except(cases.Select(test => test.Operation)));
        string[] failures =
        [
            .. from test in cases
            where !Passes(test, Elementary.Contains(test.Operation) ? 2 : 0)
            select $"{test.Text} gave {Evaluate(test)}",
        ];
        Assert.True(failures.Length == 0, string.Join('\n', failures));
    }

    private static bool Passes(ItlCase test, int ulps) =>
        Evaluate(test) switch
        {
            Interval interval => Ulps.Encloses(interval, ItlCase.ToInterval(test.Results.Single()), ulps),
            bool truth => truth == bool.Parse(test.Results.Single()),
            double number => number.Equals(ItlCase.ToNumber(test.Results.Single())),
            object pair => pair.Equals((ItlCase.ToNumber(test.Results[0]), ItlCase.ToNumber(test.Results[1]))),
        };

    private static object Evaluate(ItlCase test)
    {
        Interval[] operands = [.. test.Arguments.Where(token => token[0] == '[').Select(ItlCase.ToInterval)];
        (Interval x, Interval y) = (operands[0], operands.ElementAtOrDefault(1));
        return test.Operation switch
        {
            "pos" => +x,
            "neg" => -x,
            "add" => x + y,
            "sub" => x - y,
            "mul" => x * y,
            "div" => x / y,
            "recip" => Interval.Reciprocal(x),
            "sqr" => Interval.Square(x),
            "sqrt" => Interval.Sqrt(x),
            "fma" => Interval.FusedMultiplyAdd(x, y, operands[2]),
            "abs" => Interval.Abs(x),
            "min" => Interval.Min(x, y),
            "max" => Interval.Max(x, y),
            "pown" => Interval.Pow(x, int.Parse(test.Arguments[1], CultureInfo.InvariantCulture)),
            "pow" => Interval.Pow(x, y),
            "exp" => Interval.Exp(x),
            "log" => Interval.Log(x),
            "log10" => Interval.Log10(x),
            "sin" => Interval.Sin(x),
            "cos" => Interval.Cos(x),
            "tan" => Interval.Tan(x),
            "asin" => Interval.Asin(x),
            "acos" => Interval.Acos(x),
            "atan" => Interval.Atan(x),
            "atan2" => Interval.Atan2(x, y),
            "sinh" => Interval.Sinh(x),
            "cosh" => Interval.Cosh(x),
            "tanh" => Interval.Tanh(x),
            "intersection" => Interval.Intersect(x, y),
            "convexHull" => Interval.Hull(x, y),
            "isEmpty" => x.IsEmpty,
            "isEntire" => x.IsEntire,
            "isCommonInterval" => x.IsFinite,
            "equal" => x == y,
            "subset" => y.Contains(x),
            "interior" => y.ContainsInInterior(x),
            "disjoint" => !x.Overlaps(y),
            "less" => x.IsWeaklyLess(y),
            "strictLess" => x.IsStrictlyLess(y),
            "precedes" => x.Precedes(y),
            "strictPrecedes" => x.StrictlyPrecedes(y),
            "inf" => x.Lower,
            "sup" => x.Upper,
            "mid" => x.Midpoint,
            "rad" => x.Radius,
            "midRad" => (x.Midpoint, x.Radius),
            "wid" => x.Width,
            "mag" => x.UpperMagnitude,
            "mig" => x.LowerMagnitude,
            _ => throw new NotSupportedException($"{test.Operation} is neither implemented nor listed as left out."),
        };
    }
}
