using Certode.Arbitrary;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// The place of a first derivative: slope <paramref name="Row"/> by component <paramref name="Column"/>.
/// </summary>
internal readonly record struct JacobianEntry(int Row, int Column);

/// <summary>
/// The place of a second derivative, with First ≤ Second. One with First &lt; Second stands for its mirror image too.
/// </summary>
internal readonly record struct HessianEntry(int Row, int First, int Second);

/// <summary>
/// The programs that a solver needs. The state is the problem's variables, then its uncertain parameters with slope
/// zero. If all outputs of a tape of derivatives are finite on some discs, the slopes have no real singularity there. A
/// tape without outputs says nothing.
/// </summary>
internal sealed class CompiledSystem
{
    /// <summary>The precision at which the compiler has found every constant and initial value to be finite.</summary>
    public const int CheckBits = 64;

    public int Dimension => Names.Length;

    /// <summary>The name of each component of the state.</summary>
    public required string[] Names { get; init; }

    public required Tape Slopes { get; init; }

    /// <summary>One output for each of <see cref="JacobianEntries"/>.</summary>
    public required Tape Jacobian { get; init; }

    /// <summary>The first derivatives that are not identically zero, by row and then column.</summary>
    public required JacobianEntry[] JacobianEntries { get; init; }

    /// <summary>One output for each of <see cref="HessianEntries"/>.</summary>
    public required Tape Hessian { get; init; }

    /// <summary>The second derivatives that are not identically zero, in lexicographic order.</summary>
    public required HessianEntry[] HessianEntries { get; init; }

    public JointTape SlopesAndJacobian => field ??= new(Slopes, Jacobian);

    public JointTape SlopesAndHessian => field ??= new(Slopes, Hessian);

    /// <summary>One output for each auxiliary quantity.</summary>
    public required Tape Auxiliaries { get; init; }

    /// <summary>The initial state, as a function of one number in [-1, 1] for each component.</summary>
    public required Tape InitialState { get; init; }

    /// <summary>The components that have a radius of their own. The other uncertain ones follow these.</summary>
    public int[] Inputs =>
        field ??= [
            .. InitialState
                .Instructions.Where(step => step.Operation == Operation.Variable)
                .Select(step => step.Left)
                .Order(),
        ];

    /// <summary>Whether any initial value or parameter is uncertain.</summary>
    public bool HasUncertainty
    {
        get
        {
            for (int component = 0; component < Dimension; component++)
            {
                if (IsUncertain(component))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Whether the component starts from a range of values, which no precision narrows.</summary>
    public bool IsUncertain(int component) =>
        InitialState.Instructions[InitialState.Outputs[component]].Operation != Operation.Constant;

    /// <summary>The input of <see cref="InitialState"/> that lets each component stray so far from zero.</summary>
    public static Ball[] Deviations(int count, Magnitude radius)
    {
        var deviations = new Ball[count];
        for (int component = 0; component < count; component++)
        {
            deviations[component] = Ball.Zero.Widen(radius);
        }

        return deviations;
    }

    /// <summary>Encloses every choice of the initial state, in finite balls.</summary>
    public Ball[] InitialValues(int bits)
    {
        Ball[] deviations = Deviations(Dimension, Magnitude.One),
            values = InitialState.Evaluate(deviations, Ball.Zero, bits);
        Ball[]? finite = null;
        for (int component = 0; component < values.Length; component++)
        {
            // Rounding to few bits can reach a singularity that the value itself avoids.
            if (!values[component].IsFinite)
            {
                finite ??= InitialState.Evaluate(deviations, Ball.Zero, CheckBits);
                values[component] = finite[component].WithPrecision(bits);
            }
        }

        return values;
    }

    /// <summary>Encloses the initial state with each uncertain value at its centre.</summary>
    public Ball[] InitialCentres(int bits) =>
        InitialState.Evaluate(Deviations(Dimension, Magnitude.Zero), Ball.Zero, bits);
}
