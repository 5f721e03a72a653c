using System.Globalization;

namespace Certode.Equations.Proof;

/// <summary>How large a problem may be. docs/guide/ode-files.md lists the same figures.</summary>
internal static class Limits
{
    public const int FileBytes = 4_000_000;
    public const int ExpandedCharacters = 8_000_000;
    public const int Dimension = 2_000;
    public const int Statements = 100_000;
    public const int Nesting = 200;
    public const int Arguments = 100;
    public const int NameCharacters = 200;
    public const int NumberCharacters = 20_000;
    public const int DecimalExponent = 10_000;
    public const int NumberDigitsInAll = 4_000_000;
    public const int ExpandedOperations = 2_000_000;
    public const int CompiledOperations = 2_000_000;
    public const int CompilationWork = 20 * CompiledOperations;

    public static string Text(int number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
