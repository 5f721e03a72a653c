namespace Certode.Studies;

/// <summary>How far a study has come.</summary>
/// <param name="Stage">What it is doing.</param>
/// <param name="Fraction">The share of that stage which is done.</param>
public readonly record struct StudyProgress(string Stage, double Fraction);
