using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations;

// How a problem stands to the one that XPPAUT makes of the same file.
public sealed partial class Problem
{
    /// <summary>XPPAUT's <c>total</c> for a file that gives none.</summary>
    internal const int DefaultTotal = 20;

    /// <summary>The length of a run that is given no end. Only a problem made in code can lack one.</summary>
    internal Rational? RunLength => Duration ?? (Declarations is null ? (Rational?)null : DefaultTotal);

    /// <summary>
    /// A warning for each place of the file that XPPAUT reads otherwise, but for values that have been changed since.
    /// </summary>
    internal List<string> DifferencesFromXppaut()
    {
        List<string> differences = [.. Declarations?.Differences ?? []];
        foreach (Definition definition in (Definition[])[.. ParameterDefinitions, .. VariableDefinitions])
        {
            if (definition.XppautValue is { } number)
            {
                definition.ValuePlace?.Warn(
                    differences,
                    $"XPPAUT reads this value as {number}, but Certode evaluates the whole formula"
                );
            }
        }

        return differences;
    }
}
