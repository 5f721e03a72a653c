using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Reader;

/// <summary>XPPAUT's built-in names. Letter case never counts.</summary>
internal static class Vocabulary
{
    public const string Maps = "a map is not a differential equation";
    public const string Noise = "noise gives no single solution";

    // In the order of SwitchKind.
    private static readonly string[] SwitchNames =
        "heav sign abs min max < <= > >= == != & | not flr ceil mod if".Split(' ');

    public static bool IsReserved(string name) => name.ToLowerInvariant() is "t" or "pi";

    public static bool IsFunction(string name) =>
        Arity(name) > 0 || WhyRefused(name) is not null || name.ToLowerInvariant() is "sum" or "shift";

    /// <summary>XPPAUT's manual lists <c>ceil</c>, but its parser lacks it, so files define their own.</summary>
    public static bool MayBeRedefined(string function) => function.Equals("ceil", StringComparison.OrdinalIgnoreCase);

    /// <summary>The number of arguments of a built-in function, or 0 if the name is none.</summary>
    public static int Arity(string name) =>
        name.ToLowerInvariant() switch
        {
            "atan2" => 2,
            "log10" => 1,
            var other when SwitchOf(other) is { } kind => Arity(kind),
            var other => OperationOf(other) == Operation.Constant ? 0 : 1,
        };

    public static int Arity(SwitchKind kind) =>
        kind switch
        {
            SwitchKind.If => 3,
            SwitchKind.Heaviside
            or SwitchKind.Sign
            or SwitchKind.Abs
            or SwitchKind.Not
            or SwitchKind.Floor
            or SwitchKind.Ceiling => 1,
            _ => 2,
        };

    /// <summary>The switch that a name or an operator stands for, or null. The name is in lower case.</summary>
    public static SwitchKind? SwitchOf(string name) =>
        Array.IndexOf(SwitchNames, name) is >= 0 and var index ? (SwitchKind)index : null;

    public static Expression Apply(string name, Expression[] arguments, Place place) =>
        name.ToLowerInvariant() switch
        {
            "atan2" => Expression.Atan2(arguments[0], arguments[1]).At(place),
            "log10" => Expression.Log(arguments[0]).At(place) / Expression.Log(10),
            "if" => Expression.If(arguments[0], arguments[1], arguments[2]).At(place),
            var other when SwitchOf(other) is { } kind => Expression
                .Switch(kind, arguments[0], arguments[^1])
                .At(place),
            var other => Expression.Apply(OperationOf(other), arguments[0], arguments[0]).At(place),
        };

    public static string NameOf(SwitchKind kind) => SwitchNames[(int)kind];

    public static string NameOf(Operation function) =>
        function == Operation.Log ? "ln" : function.ToString().ToLowerInvariant();

    /// <summary>Why a function of XPPAUT cannot be certified, or null.</summary>
    public static string? WhyRefused(string name) =>
        name.ToLowerInvariant() switch
        {
            "ishift" => "the places of names in memory have no meaning here",
            "ran" or "normal" or "poisson" => "random numbers give no single solution",
            "delay" or "del_shft" => "delay equations are not supported",
            "erf" or "erfc" or "besselj" or "bessely" or "besseli" or "lgamma" => "this function is not supported",
            "hom_bcs" => "boundary value problems are not supported",
            _ => null,
        };

    /// <summary>Why a statement of XPPAUT cannot be certified, or null. The keyword is in lower case.</summary>
    public static string? WhyStatementRefused(string keyword) =>
        Abbreviates(keyword, "markov", 1) ? "a Markov process gives no single solution"
        : Abbreviates(keyword, "table", 1) ? "lookup tables are not supported"
        : Abbreviates(keyword, "volterra", 1) ? "integral equations are not supported"
        : Abbreviates(keyword, "solve", 2) ? "differential-algebraic equations are not supported"
        : Abbreviates(keyword, "special", 2)
            ? "network operators are not supported; write the coupling with sum and shift"
        : Abbreviates(keyword, "export", 2) ? "code in an outside library cannot be enclosed"
        : null;

    public static bool IsWiener(string keyword) => Abbreviates(keyword, "wiener", 1) || keyword == "weiner";

    /// <summary>Whether a keyword starts a list of names, which need not have values.</summary>
    public static bool DeclaresNames(string keyword) =>
        IsWiener(keyword)
        || Abbreviates(keyword, "par", 1)
        || Abbreviates(keyword, "init", 1)
        || Abbreviates(keyword, "number", 1);

    /// <summary>
    /// Whether a word is at least so many letters of a keyword, or shares its first three, as "params" and "tabular"
    /// do.
    /// </summary>
    public static bool Abbreviates(string word, string keyword, int least) =>
        word.Length >= least && keyword.StartsWith(word[..Math.Min(word.Length, 3)], StringComparison.Ordinal);

    private static Operation OperationOf(string name) =>
        name switch
        {
            "sqrt" => Operation.Sqrt,
            "exp" => Operation.Exp,
            "ln" or "log" => Operation.Log,
            "sin" => Operation.Sin,
            "cos" => Operation.Cos,
            "tan" => Operation.Tan,
            "asin" => Operation.Asin,
            "acos" => Operation.Acos,
            "atan" => Operation.Atan,
            "sinh" => Operation.Sinh,
            "cosh" => Operation.Cosh,
            "tanh" => Operation.Tanh,
            _ => Operation.Constant,
        };
}
