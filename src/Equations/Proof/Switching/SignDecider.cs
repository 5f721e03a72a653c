using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>Answers every question of a lowering from the signs of guards in their common form.</summary>
/// <param name="formulas">Holds the guards.</param>
/// <param name="known">Replaces the time, and the components that are known exactly.</param>
internal abstract class SignDecider(Formulas formulas, Substitution known) : ISwitchDecider
{
    // A rounded quotient is within one of its floor unless the enclosure is too wide to decide it anyway.
    private const int MaxFloorCorrections = 2;
    private const int MaxFloorBits = 4096;

    protected Formulas Formulas => formulas;

    protected Substitution Known => known;

    public virtual int Sign(Node guard, Expression source) => Sign(guard, source, GuardSource.Of(source));

    public virtual BigInteger Floor(Node guard, Expression source)
    {
        Node value = known.Of(guard);
        if (value.IsConstant)
        {
            return formulas.Constants.Floor(value, source);
        }

        Ball estimate = Estimate(value);
        if (estimate.IsFinite && (estimate.Midpoint.IsZero || estimate.Midpoint.Top < MaxFloorBits))
        {
            BigInteger floor =
                estimate.Midpoint.IsZero || estimate.Midpoint.Top < 0
                    ? 0
                    : Rational.Floor(estimate.Midpoint.ToRational());
            bool IsBelow(BigInteger whole) =>
                Sign(formulas.Graph.Subtract(guard, formulas.Graph.Number(whole)), source, GuardSource.Of(source)) < 0;
            for (int corrections = 0; corrections <= MaxFloorCorrections; corrections++)
            {
                int shift =
                    IsBelow(floor) ? -1
                    : IsBelow(floor + 1) ? 0
                    : 1;
                if (shift == 0)
                {
                    return floor;
                }

                floor += shift;
            }
        }

        throw new Impasse(
            $"the argument of {GuardSource.Of(source)} may be undefined, or is too uncertain",
            isCertain: false
        );
    }

    public virtual (int Side, Node? Slack) Kink(Node guard, Expression source) =>
        (Sign(guard, source, GuardSource.Of(source)), null);

    public virtual Node? Power(Node radicand, Node exponent, Expression source) => null;

    /// <summary>The sign of any lowered formula.</summary>
    public int Sign(Node guard, Expression formula, GuardSource source)
    {
        (Node form, int orientation) = GuardForm.Of(formulas.Graph, known.Of(guard));
        return orientation * (form.IsConstant ? formulas.Constants.Sign(form, formula) : SignOfForm(form, source));
    }

    protected abstract int SignOfForm(Node form, GuardSource source);

    /// <summary>About the value of a formula, to guess its floor.</summary>
    protected abstract Ball Estimate(Node value);
}
