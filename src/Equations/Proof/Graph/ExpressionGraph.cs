using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Arithmetic on nodes that shares common subexpressions, folds constants exactly and gathers constant factors.
/// Every rewrite keeps the value, and only <see cref="Quotients"/> widens the real domain (docs/internals/formulas.md).
/// </summary>
internal sealed partial class ExpressionGraph
{
    // Larger fractions stay formulas, so that 9^9^9^9 costs no more than its text.
    private const long MaxFoldedBits = 1 << 13;

    public ExpressionGraph()
    {
        Zero = Store.Number(0);
        One = Store.Number(1);
        MinusOne = Store.Number(-1);
    }

    public NodeStore Store { get; } = new();

    public Node Zero { get; }

    public Node One { get; }

    public Node MinusOne { get; }

    public Node Number(Rational value) => Store.Number(value);

    public Node Negate(Node x) =>
        x.IsNumber ? Number(-x.Number)
        : x.Operation == Operation.Negate ? x.Left
        : Store.Make(Operation.Negate, x);

    public Node Subtract(Node x, Node y) => Add(x, Negate(y));

    public Node Add(Node x, Node y)
    {
        if (x == Zero || y == Zero)
        {
            return x == Zero ? y : x;
        }

        if (CanFold(x) && CanFold(y))
        {
            return Number(x.Number + y.Number);
        }

        if (!x.IsConstant && !y.IsConstant && Core(x) == Core(y) && !Core(x).HasZeroDivisor)
        {
            return Scale(Add(Factor(x), Factor(y)), Core(x));
        }

        bool negatedX = x.Operation == Operation.Negate,
            negatedY = y.Operation == Operation.Negate;
        return negatedX && negatedY ? Negate(Commutative(Operation.Add, x.Left, y.Left))
            : negatedY ? Difference(x, y.Left)
            : negatedX ? Difference(y, x.Left)
            : Commutative(Operation.Add, x, y);
    }

    public Node Multiply(Node x, Node y)
    {
        if (x.IsConstant && y.IsConstant)
        {
            return ConstantProduct(x, y);
        }

        Node left = Core(x),
            right = Core(y);
        Node core =
            left == One ? right
            : right == One ? left
            : left == right ? Store.Make(Operation.Square, left)
            : Commutative(Operation.Multiply, left, right);
        return Scale(ConstantProduct(Factor(x), Factor(y)), core);
    }

    public Node Divide(Node x, Node y) => y.IsNumber ? Multiply(x, Reciprocal(y)) : Quotients.Divide(this, x, y);

    public Node Reciprocal(Node x)
    {
        if (x.IsConstant)
        {
            return x.IsNumber && x != Zero ? Number(Rational.One / x.Number) : Store.Make(Operation.Reciprocal, x);
        }

        // A disc that avoids zero can have a square that does not, so the reciprocal comes first.
        Node core = Core(x);
        Node inverse =
            core.Operation == Operation.Square
                ? Store.Make(Operation.Square, Store.Make(Operation.Reciprocal, core.Left))
                : Store.Make(Operation.Reciprocal, core);
        return Scale(Reciprocal(Factor(x)), inverse);
    }

    /// <summary>The value of x, but undefined wherever the guard is.</summary>
    public Node Guarded(Node x, Node guard) =>
        guard.IsTotal ? x : Store.Make(Operation.Add, x, Store.Make(Operation.Multiply, Zero, guard));

    private static bool CanFold(Node x) =>
        x.IsNumber && x.Number.Numerator.GetBitLength() + x.Number.Denominator.GetBitLength() <= MaxFoldedBits;

    private static bool IsScaled(Node x) => x.Operation == Operation.Multiply && x.Left.IsConstant;

    // Each value is Factor * Core, with a constant factor.
    private Node Core(Node x)
    {
        Node unsigned = x.Operation == Operation.Negate ? x.Left : x;
        return x.IsConstant ? One
            : IsScaled(unsigned) ? unsigned.Right
            : unsigned;
    }

    private Node Factor(Node x) =>
        x.IsConstant ? x
        : x.Operation == Operation.Negate ? Negate(Factor(x.Left))
        : IsScaled(x) ? x.Left
        : One;

    // The sign goes outside, where a sum absorbs it.
    private Node Scale(Node factor, Node core) =>
        factor == One ? core
        : factor == Zero && core.IsTotal ? Zero
        : factor.Operation == Operation.Negate || factor.Number.Sign < 0 ? Negate(Scale(Negate(factor), core))
        : Store.Make(Operation.Multiply, factor, core);

    private Node ConstantProduct(Node x, Node y) =>
        x == One ? y
        : y == One ? x
        : x == MinusOne ? Negate(y)
        : y == MinusOne ? Negate(x)
        : (x == Zero && y.IsTotal) || (y == Zero && x.IsTotal) ? Zero
        : CanFold(x) && CanFold(y) ? Number(x.Number * y.Number)
        : Commutative(Operation.Multiply, x, y);

    // Sharing x - y with y - x halves the work of a pairwise interaction.
    private Node Difference(Node x, Node y) =>
        x == y && x.IsTotal ? Zero
        : Store.Find(Operation.Subtract, y, x) is { } opposite ? Negate(opposite)
        : Store.Make(Operation.Subtract, x, y);

    private Node Commutative(Operation operation, Node x, Node y) =>
        x.Id <= y.Id ? Store.Make(operation, x, y) : Store.Make(operation, y, x);
}
