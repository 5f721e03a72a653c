using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>The result of one of the paper's experiments on some problem.</summary>
public abstract class Study
{
    private protected Study(StudyContext context, Rational reached, string? reason) =>
        (Problem, Options, From, Reached, Reason) = (context.Problem, context.Options, context.From, reached, reason);

    /// <summary>The problem that was studied.</summary>
    public Problem Problem { get; }

    /// <summary>The options as they were given.</summary>
    public StudyOptions Options { get; }

    /// <summary>The start time.</summary>
    public Rational From { get; }

    /// <summary>The last time that the study covers.</summary>
    public Rational Reached { get; }

    /// <summary>Why the study covers less than was asked; null if it is complete.</summary>
    public string? Reason { get; }

    /// <summary>The length of time from the start, in either direction.</summary>
    internal double Elapsed(Rational time) => Rational.Abs(time - From).ToDouble();
}
