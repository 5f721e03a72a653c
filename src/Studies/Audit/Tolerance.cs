using System.Collections.ObjectModel;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>What one variable's error may be: absolute + relative × |exact value|.</summary>
internal sealed class Tolerance
{
    private const int Bits = 64;

    private readonly Ball absolute;
    private readonly Ball relative;

    private Tolerance(Rational absolute, Rational relative)
    {
        Absolute = absolute;
        Relative = relative;
        this.absolute = Ball.FromRational(absolute, Bits);
        this.relative = Ball.FromRational(relative, Bits);
    }

    public Rational Absolute { get; }

    public Rational Relative { get; }

    /// <summary>The tolerance of each audited variable.</summary>
    /// <exception cref="ArgumentException">One is negative, or names no audited variable.</exception>
    public static Tolerance[] ForEach(string[] audited, Problem problem, AuditOptions options)
    {
        Dictionary<string, Rational> absolutes = ByVariable(options.Tolerances, audited, problem);
        Dictionary<string, Rational> relatives = ByVariable(options.RelativeTolerances, audited, problem);
        Rational[] all = [options.Tolerance, options.RelativeTolerance, .. absolutes.Values, .. relatives.Values];
        if (all.Any(value => value.Sign < 0))
        {
            throw new ArgumentException("The tolerance must not be negative.");
        }

        return Array.ConvertAll(audited, name =>
        {
            Rational relative = relatives.GetValueOrDefault(name, options.RelativeTolerance);
            return new Tolerance(absolutes.GetValueOrDefault(name, options.AbsoluteBeside(relative)), relative);
        });
    }

    /// <summary>Encloses the error that is allowed, for every exact value in the ball.</summary>
    public Ball Around(Ball exact) =>
        Relative.IsZero ? absolute : absolute + (relative * Ball.Abs(exact.WithPrecision(Bits)));

    /// <summary>Whether the error is proved to be within the tolerance, or beyond it; null if neither.</summary>
    public bool? Admits(Ball error, Ball exact)
    {
        Ball allowed = Around(exact);
        if (error.UpperMagnitude <= allowed.LowerMagnitude)
        {
            return true;
        }

        if (error.LowerMagnitude > allowed.UpperMagnitude)
        {
            return false;
        }

        if (!error.IsExact || !(Relative.IsZero || exact.IsExact))
        {
            return null;
        }

        Rational size = Relative.IsZero ? 0 : Rational.Abs(exact.Midpoint.ToRational());
        return Rational.Abs(error.Midpoint.ToRational()) <= Absolute + (Relative * size);
    }

    private static Dictionary<string, Rational> ByVariable(
        IReadOnlyDictionary<string, Rational>? given,
        string[] audited,
        Problem problem
    )
    {
        Dictionary<string, Rational> found = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, Rational value) in given ?? ReadOnlyDictionary<string, Rational>.Empty)
        {
            if (!audited.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw new ArgumentException(
                    problem.Variables.Contains(name, StringComparer.OrdinalIgnoreCase)
                        ? $"A tolerance is given for {name}, which the columns leave out."
                        : $"A tolerance is given for '{name}', which is no variable of {problem.Name}."
                );
            }

            if (!found.TryAdd(name, value))
            {
                throw new ArgumentException($"Two tolerances are given for {name}.");
            }
        }

        return found;
    }
}
