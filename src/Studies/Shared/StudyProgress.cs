using System.Text.Json.Serialization;

namespace Certode.Studies;

/// <summary>How far a study has come.</summary>
public readonly record struct StudyProgress
{
    internal StudyProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>What it is doing.</summary>
    [JsonRequired]
    public string Stage { get; init; }

    /// <summary>The share of that stage which is done.</summary>
    [JsonRequired]
    public double Fraction { get; init; }
}
