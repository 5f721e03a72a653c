using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Dynamics.Proof;

/// <summary>A surface g(x) = 0, with the direction in which it is to be crossed.</summary>
internal sealed class Section
{
    private readonly Model model;
    private readonly FormulaMap height;

    /// <exception cref="ProblemException">The text is no condition on the state.</exception>
    public Section(Model model, string text)
    {
        this.model = model;
        Condition = model.Problem.ReadCondition(text);
        Expression difference = Condition.Left - Condition.Right;
        if (Expression.Parts([difference]).Contains(Expression.Time))
        {
            throw new ProblemException($"the section '{text}' must not depend on t");
        }

        height = model.MapOf([difference]);
        IsSmooth = !difference.HasSwitch;
        Direction = Condition.Comparison switch
        {
            SwitchKind.Greater or SwitchKind.GreaterOrEqual => 1,
            SwitchKind.Less or SwitchKind.LessOrEqual => -1,
            _ => 0,
        };
    }

    public Condition Condition { get; }

    public bool IsSmooth { get; }

    /// <summary>The sign of ġ at a crossing; 0 for either.</summary>
    public int Direction { get; }

    /// <summary>g, on a box of the model's inputs.</summary>
    public Ball Height(BallVector box) => height.Value(box)[0];

    /// <summary>The derivative of g by the model's inputs.</summary>
    public BallVector Gradient(BallVector box) => height.Derivative(box).Row(0);

    /// <summary>ġ = ∇g · f.</summary>
    public Ball Speed(BallVector box) => BallVector.Dot(Gradient(box)[..model.Dimension], model.Field.Value(box));

    /// <summary>Whether the flow passes through the surface in the right direction, everywhere in the box.</summary>
    public bool IsCrossedIn(BallVector box)
    {
        Ball speed = Speed(box);
        return !speed.ContainsZero && speed.Midpoint.Sign != -Direction;
    }

    /// <summary>A box that holds those points of a box that lie on the surface. On z = 27 it gives exactly 27 (O1).</summary>
    public BallVector Narrow(BallVector box)
    {
        BallVector gradient = Gradient(box);
        int k = Enumerable.Range(0, model.Dimension).MaxBy(index => gradient[index].LowerMagnitude);
        Ball centre = Ball.Exact(box[k].ContainsZero ? BigFloat.Zero : box[k].Midpoint, box.Precision);
        Ball onSurface = centre - (Height([.. box[..k], centre, .. box[(k + 1)..]]) / gradient[k]);
        return [.. box[..k], BallVector.Narrower(box[k], onSurface), .. box[(k + 1)..]];
    }
}
