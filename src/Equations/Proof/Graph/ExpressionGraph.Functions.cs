using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

internal sealed partial class ExpressionGraph
{
    private const int MaxWholeExponentBits = 256;

    /// <summary>Any operation that has operands. One of a single operand ignores y.</summary>
    public Node Apply(Operation operation, Node x, Node y) =>
        operation switch
        {
            Operation.Add => TanhStep(x, y, 1) ?? Add(x, y),
            Operation.Subtract => TanhStep(x, y, -1) ?? Subtract(x, y),
            Operation.Multiply => x.HasDivisor || y.HasDivisor ? Quotients.Multiply(this, x, y) : Multiply(x, y),
            Operation.Negate => Negate(x),
            Operation.Square => Multiply(x, x),
            Operation.Reciprocal => Reciprocal(x),
            Operation.Atan2 => Store.Make(operation, x, y),
            Operation.Sqrt => Sigmoids.Root(this, x),
            Operation.Log => Sigmoids.Logarithm(this, x),
            _ => Function(operation, x),
        };

    /// <summary>An elementary function of one argument.</summary>
    public Node Function(Operation operation, Node x)
    {
        bool even = operation is Operation.Cos or Operation.Cosh;
        bool odd =
            operation
            is Operation.Sin
                or Operation.Tan
                or Operation.Asin
                or Operation.Atan
                or Operation.Sinh
                or Operation.Tanh;
        return x == Zero && (even || operation == Operation.Exp) ? One
            : x == Zero && odd ? Zero
            : x == One && operation is Operation.Log or Operation.Acos ? Zero
            : operation == Operation.Sqrt
            && CanFold(x)
            && WholeRoot(x.Number.Numerator, out BigInteger top)
            && WholeRoot(x.Number.Denominator, out BigInteger bottom)
                ? Number(new(top, bottom))
            : x.Operation == Operation.Negate && even ? Store.Make(operation, x.Left)
            : x.Operation == Operation.Negate && odd ? Negate(Store.Make(operation, x.Left))
            : Store.Make(operation, x);
    }

    /// <summary>A whole power is defined for a base of either sign, and any other for a positive one.</summary>
    public Node Power(Node x, Node exponent)
    {
        Rational power = exponent.Number;
        if (x == Zero && power.Sign > 0)
        {
            return Zero;
        }

        if (!power.IsInteger && power.Sign > 0 && Quotients.IsPositiveOverZero(this, x))
        {
            return Reciprocal(Zero);
        }

        if (!exponent.IsNumber || power.Denominator > 2 || power.Numerator.GetBitLength() > MaxWholeExponentBits)
        {
            return Function(Operation.Exp, Multiply(exponent, Sigmoids.Logarithm(this, x)));
        }

        if (power.IsInteger)
        {
            return power.Sign < 0 ? WholePower(Divide(One, x), -power.Numerator) : WholePower(x, power.Numerator);
        }

        Node root = Sigmoids.Root(this, x);
        return power.Sign < 0
            ? WholePower(Divide(One, root), -power.Numerator)
            : Multiply(WholePower(x, power.Numerator >> 1), root);
    }

    // (Q7) x + sign × y, if that is c (1 ± tanh z) = 2c L(±2z), whose tail would otherwise cancel.
    private Node? TanhStep(Node x, Node y, int sign)
    {
        if (x.IsConstant == y.IsConstant || Core(x.IsConstant ? y : x) is not { Operation: Operation.Tanh } tanh)
        {
            return null;
        }

        Node second = sign > 0 ? y : Negate(y);
        (Node level, Node weight) = x.IsConstant ? (x, Factor(second)) : (second, Factor(x));
        int way =
            weight == level ? 1
            : weight == Negate(level) ? -1
            : 0;
        return way == 0
            ? null
            : Multiply(
                Multiply(Number(2), level),
                Store.Make(Operation.Logistic, Multiply(Number(2 * way), tanh.Left))
            );
    }

    private static bool WholeRoot(BigInteger value, out BigInteger root)
    {
        root =
            value.Sign >= 0 && value.GetBitLength() <= 100
                ? new(Math.Round(Math.Sqrt((double)value)))
                : BigInteger.Zero;
        return root * root == value;
    }

    /// <summary>A power by squaring.</summary>
    public Node WholePower(Node x, BigInteger exponent)
    {
        if (exponent.IsZero)
        {
            return Guarded(One, x);
        }

        Node factor = exponent.Sign < 0 ? Reciprocal(x) : x,
            result = factor;
        BigInteger count = BigInteger.Abs(exponent);
        for (int bit = (int)count.GetBitLength() - 2; bit >= 0; bit--)
        {
            result = Multiply(result, result);
            result = (count >> bit).IsEven ? result : Multiply(result, factor);
        }

        return result;
    }
}
