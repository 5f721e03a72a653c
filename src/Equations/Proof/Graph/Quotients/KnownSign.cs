using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>Signs that follow from the form of a formula alone.</summary>
internal static class KnownSign
{
    private const int MaxDepth = 8;

    /// <summary>The sign of x at every real point where it is defined, or 0 if that is not plain.</summary>
    public static int Of(Node x, int depth = 0)
    {
        if (x.IsNumber || depth == MaxDepth)
        {
            return x.Number.Sign;
        }

        int Left() => Of(x.Left, depth + 1);
        int Right() => Of(x.Right, depth + 1);
        return x.Operation switch
        {
            Operation.Constant or Operation.Exp or Operation.Cosh or Operation.Exprel or Operation.Logistic => 1,
            Operation.Negate => -Left(),
            Operation.Reciprocal => Left(),
            Operation.Square => Math.Abs(Left()),
            Operation.Sqrt => Math.Max(Left(), 0),
            Operation.Multiply => Left() * Right(),
            Operation.Add => (Left() + Right()) / 2,
            Operation.Subtract => (Left() - Right()) / 2,
            _ => 0,
        };
    }
}
