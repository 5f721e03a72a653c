using Certode.Studies;

namespace Certode.Reports;

/// <summary>What is shown of one study, whatever the format.</summary>
internal abstract class StudyView(Study study)
{
    public Study Study => study;

    /// <summary>The study's name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>The finding, in one sentence.</summary>
    public abstract string Finding { get; }

    /// <summary>Whether <see cref="Finding"/> is proved.</summary>
    public virtual bool IsProved => false;

    /// <summary>Single figures.</summary>
    public abstract IEnumerable<(StudyColumn Column, string? Value)> Facts { get; }

    /// <summary>The short tables, for people.</summary>
    public abstract IEnumerable<StudyTable> Summaries { get; }

    /// <summary>The table that CSV holds. It may be one of <see cref="Summaries"/>.</summary>
    public abstract StudyTable Data { get; }

    public abstract IEnumerable<Plot> Plots { get; }

    /// <summary>A long table that only JSON holds.</summary>
    public virtual StudyTable? Details => null;

    protected string Span => $"from t = {study.From} to {study.Reached}";

    public static StudyView Of(Study study) =>
        study switch
        {
            StabilityStudy stability => new StabilityView(stability),
            ConvergenceStudy convergence => new ConvergenceView(convergence),
            StepSizeStudy stepSize => new StepSizeView(stepSize),
            ComputabilityStudy computability => new ComputabilityView(computability),
            _ => throw new ArgumentNullException(nameof(study)),
        };

    protected static StudyColumn Estimate(string key, string title) => new(key, title, Evidence.Estimate);

    protected static StudyColumn Words(string key, string title) => new(key, title, IsText: true);

    protected static string? Figure(double? value, int digits = 3) =>
        value is double known && !double.IsNaN(known) ? Figures.Of(known, digits) : null;

    protected static string? Power(double? log10) =>
        log10 is double known && !double.IsNaN(known) ? Figures.FromLog10(known) : null;

    /// <summary>The time that lies so far from the start, in the study's direction.</summary>
    protected double? TimeAfter(double? length) =>
        study.From.ToDouble() + (length * (study.Reached < study.From ? -1 : 1));
}
