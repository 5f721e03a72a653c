using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Switching;

/// <summary>Proves that a guard keeps its side over one step (docs/internals/switches.md, K6).</summary>
internal sealed class GuardScan
{
    // A part is then as short as doubles can tell apart.
    private const int MaxDepth = 44;
    private const int MaxParts = 4096;

    private readonly Formulas formulas;
    private readonly Mode mode;
    private readonly StepBounds step;
    private readonly StepSpan span;
    private readonly Magnitude[] radius;
    private readonly Ball[] start,
        end;
    private readonly Disc[] whole;
    private readonly int bits;
    private readonly PolynomialRange?[] ranges;
    private int parts;

    /// <param name="formulas">Those of the run.</param>
    /// <param name="mode">The mode of the step.</param>
    /// <param name="step">The step.</param>
    /// <param name="radius">The solutions lie this near to its polynomial.</param>
    /// <param name="start">Their states at its start, and the time.</param>
    /// <param name="end">The same at its end.</param>
    public GuardScan(Formulas formulas, Mode mode, StepBounds step, Magnitude[] radius, Ball[] start, Ball[] end)
    {
        this.formulas = formulas;
        this.mode = mode;
        this.step = step;
        this.radius = radius;
        this.start = start;
        this.end = end;
        span = new(step.Start, step.End);
        bits = end[^1].Precision;
        ranges = new PolynomialRange?[radius.Length];
        whole = [.. step.Range.Zip(radius, (range, margin) => range.Widen(margin)), step.Time];
        if (mode.Slack is not null)
        {
            whole = Array.ConvertAll(mode.Extend(Array.ConvertAll(whole, disc => disc.ToBall()), bits), Disc.FromBall);
        }
    }

    /// <summary>The share of the step over which the guard is proved to keep its side; 1 for all of it.</summary>
    public double SafeShare(Guard guard)
    {
        if (HasSide(formulas.Enclose(guard.Form, whole), guard.Side))
        {
            return 1;
        }

        bool isResolved = HasSide(ValueAt(guard, -1), guard.Side);
        if (!isResolved && HoldsInBalls(guard))
        {
            return 1;
        }

        parts = 0;
        double reached = Walk(guard, -1, 1, 0);
        return reached == 1 || (isResolved && HoldsInBalls(guard)) ? 1 : (reached + 1) / 2;
    }

    /// <summary>Whether a formula is analytic over the whole step.</summary>
    public bool IsAnalytic(Node formula) => formulas.Enclose(formula, whole).IsFinite;

    private static bool HasSide(Disc value, int side) => (side > 0 ? value : -value).IsPositive;

    // The guard has its side at the left end, or is zero there. Gives the position up to which it keeps it.
    private double Walk(Guard guard, double left, double right, int depth)
    {
        Disc[] part = Enclose(guard, left, right);
        Disc value = formulas.Enclose(guard.Form, part);
        if (HasSide(value, guard.Side))
        {
            return right;
        }

        double middle = (left + right) / 2;
        if (value.IsFinite && guard.Rate is { } rate)
        {
            Disc slope = span.HalfDisc * formulas.Enclose(rate, part);
            if (HasSide(slope, guard.Side))
            {
                return right;
            }

            if (HasSide(slope, -guard.Side))
            {
                return LastWithSide(guard, left, right);
            }

            Magnitude change = slope.UpperMagnitude * Magnitude.FromDouble(middle - left);
            if (HasSide(ValueAt(guard, middle).Widen(change), guard.Side))
            {
                return right;
            }
        }

        if (depth == MaxDepth || ++parts > MaxParts)
        {
            return left;
        }

        double reached = Walk(guard, left, middle, depth + 1);
        return reached < middle ? reached : Walk(guard, middle, right, depth + 1);
    }

    // The guard moves toward zero all the way, so it has its side up to any position at which it has it.
    private double LastWithSide(Guard guard, double left, double right)
    {
        if (
            HasSide(ValueAt(guard, right), guard.Side)
            || (right == 1 && Signs.Has(formulas.Enclose(guard.Form, end, bits), guard.Side))
        )
        {
            return right;
        }

        while (right - left > Math.ScaleB(2, -MaxDepth))
        {
            double middle = (left + right) / 2;
            (left, right) = HasSide(ValueAt(guard, middle), guard.Side) ? (middle, right) : (left, middle);
        }

        return left;
    }

    // The same tests to full precision, for a step so short that doubles cannot see the guard change.
    private bool HoldsInBalls(Guard guard)
    {
        if (guard.Rate is not { } rate)
        {
            return false;
        }

        Ball length = Ball.FromRational(step.End - step.Start, bits);
        Ball elapsed = Ball.Hull(Ball.Zero, length);
        Ball[] slopes = mode.SlopesOn(Array.ConvertAll(whole[..start.Length], disc => disc.ToBall()), bits);
        Ball[] near = mode.Extend([.. start.Zip(slopes, (from, slope) => from + elapsed * slope)], bits);
        Ball speed = formulas.Enclose(rate, near, bits);
        return formulas.Enclose(guard.Form, near, bits).IsFinite
            && (
                Signs.Has(length * speed, guard.Side)
                || Signs.Has(formulas.Enclose(guard.Form, start, bits) + elapsed * speed, guard.Side)
                || (!speed.ContainsZero && Signs.Has(formulas.Enclose(guard.Form, end, bits), guard.Side))
            );
    }

    private Disc ValueAt(Guard guard, double position) =>
        formulas.Enclose(guard.Form, Enclose(guard with { Rate = null }, position, position));

    // The point over a part of the step. What the guard and its rate do not read stays as it is over the whole step.
    private Disc[] Enclose(Guard guard, double left, double right)
    {
        Disc[] point = [.. whole];
        (double middle, Magnitude half) = ((left + right) / 2, Magnitude.FromDouble((right - left) / 2));
        foreach (int c in Reads(guard.Form).Union(guard.Rate is { } rate ? Reads(rate) : []))
        {
            Disc value = (ranges[c] ??= new(step.Coefficients, c, radius.Length)).Around(middle, half).Widen(radius[c]);
            point[c] = value.Radius < whole[c].Radius ? value : whole[c];
        }

        point[radius.Length] = span.TimeAt(Disc.FromDouble(middle).Widen(half));
        return point;
    }

    private IEnumerable<int> Reads(Node node) => formulas.Reads(node).Where(read => read < radius.Length);
}
