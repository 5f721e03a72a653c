namespace Certode.Studies;

/// <summary>How far a study has come.</summary>
public readonly record struct StudyProgress
{
    internal StudyProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>What it is doing.</summary>
    public string Stage { get; }

    /// <summary>The share of that stage which is done.</summary>
    public double Fraction { get; }
}
