using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Dense;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>A passage of a march, and the shorter ones that it has been split into. All formulas share them.</summary>
/// <param name="passage">The passage.</param>
/// <param name="bits">The precision of its step.</param>
internal sealed class Leg(Passage passage, int bits)
{
    private bool hasTried;

    public Passage Passage => passage;

    public int Bits => bits;

    public Rational Length => passage.Stretch.End - passage.Stretch.Start;

    /// <summary>Shorter legs that cover this one, once it has been split.</summary>
    public Leg[]? Parts { get; private set; }

    /// <summary>
    /// Splits it at a share of its length, unless it is split already; null if no shorter steps can be proved.
    /// </summary>
    public Leg[]? Split(Rational share, StepController controller)
    {
        if (!hasTried && passage.Stretch.System is { } system)
        {
            hasTried = true;
            Parts = Repeat(passage.Stretch.Start + share * Length, controller.For(system));
        }

        return Parts;
    }

    /// <summary>The mark at a time inside the leg; null if there is none, or it cannot be proved.</summary>
    public Mark? MarkAt(Rational time, StepController controller)
    {
        if (passage.Stretch.System is not { } system || !passage.Stretch.Holds(time) || time == passage.Start.Time)
        {
            return null;
        }

        var excursion = new Excursion(new(passage.Start, passage.Stretch, QrFrames.Guide), []);
        return excursion.AdvanceTo(time, GoalFor(time - passage.Start.Time), controller.For(system));
    }

    private StepGoal GoalFor(Rational length)
    {
        Magnitude[] error = passage.Start.Bounds();
        for (int c = 0; c < error.Length; c++)
        {
            Magnitude rounding = passage.Stretch.Hull[c].UpperMagnitude.ScaleByPowerOfTwo(-bits);
            error[c] = error[c].IsZero ? rounding : Magnitude.Min(error[c], rounding);
        }

        return Excursion.Goal(bits, error, length) with
        {
            MaxLength = Rational.Abs(length),
        };
    }

    private Leg[]? Repeat(Rational middle, StepController controller)
    {
        var path = new ProvedPath(passage.Start, passage.Stretch, QrFrames.Guide);
        var excursion = new Excursion(path, []);
        List<Leg> parts = [];
        Mark start = passage.Start;
        void Keep()
        {
            Mark? end = path.Time == path.ResetTime ? null : path.Here(bits);
            end = end?.Time == passage.End?.Time ? end?.Narrowed(passage.End!) : end;
            parts.Add(new(new(start, path.LastStretch(), end), bits));
            start = end!;
        }

        foreach (Rational time in (Rational[])[middle, passage.Stretch.End])
        {
            if (!excursion.TryAdvanceTo(time, GoalFor(time - path.Time), controller, Keep))
            {
                return null;
            }
        }

        return [.. parts];
    }
}
