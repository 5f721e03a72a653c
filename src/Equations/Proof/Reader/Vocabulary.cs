using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Reader;

/// <summary>XPPAUT's built-in names. Letter case never counts.</summary>
internal static class Vocabulary
{
    public const string NotSmooth =
        "it makes the equations jump or bend sharply, and the proof needs them to be analytic";

    public static bool IsReserved(string name) => name.ToLowerInvariant() is "t" or "pi";

    public static bool IsFunction(string name) =>
        Arity(name) > 0 || WhyRefused(name) is not null || name.ToLowerInvariant() is "sum" or "shift";

    /// <summary>The number of arguments of an analytic function, or 0 if the name is none.</summary>
    public static int Arity(string name) =>
        name.ToLowerInvariant() switch
        {
            "atan2" => 2,
            "log10" => 1,
            var other => OperationOf(other) == Operation.Constant ? 0 : 1,
        };

    public static Expression Apply(string name, Expression[] arguments) =>
        name.ToLowerInvariant() switch
        {
            "atan2" => Expression.Atan2(arguments[0], arguments[1]),
            "log10" => Expression.Log10(arguments[0]),
            var other => Expression.Apply(OperationOf(other), arguments[0], arguments[0]),
        };

    public static string NameOf(Operation function) =>
        function == Operation.Log ? "ln" : function.ToString().ToLowerInvariant();

    /// <summary>Why a function of XPPAUT cannot be certified, or null.</summary>
    public static string? WhyRefused(string name) =>
        name.ToLowerInvariant() switch
        {
            "heav" or "abs" or "if" or "sign" or "max" or "min" or "mod" or "flr" or "ceil" or "not" or "ishift" =>
                NotSmooth,
            "ran" or "normal" or "poisson" => "random numbers give no single solution",
            "delay" or "del_shft" => "delay equations are not supported",
            "erf" or "erfc" or "besselj" or "bessely" or "besseli" or "lgamma" => "this function is not supported",
            "hom_bcs" => "boundary value problems are not supported",
            _ => null,
        };

    /// <summary>Why a statement of XPPAUT cannot be certified, or null. The keyword is in lower case.</summary>
    public static string? WhyStatementRefused(string keyword) =>
        Abbreviates(keyword, "wiener", 1) ? "noise gives no single solution"
        : Abbreviates(keyword, "markov", 1) ? "a Markov process gives no single solution"
        : Abbreviates(keyword, "global", 1) ? "events are not supported"
        : Abbreviates(keyword, "table", 1) ? "a table is not an analytic function"
        : Abbreviates(keyword, "volterra", 1) ? "integral equations are not supported"
        : Abbreviates(keyword, "solve", 2) ? "differential-algebraic equations are not supported"
        : Abbreviates(keyword, "special", 2)
            ? "network operators are not supported; write the coupling with sum and shift"
        : Abbreviates(keyword, "export", 2) ? "code in an outside library cannot be enclosed"
        : null;

    /// <summary>Whether a word is at least so many letters of a keyword, or shares its first three, as "params" and "tabular" do.</summary>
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
