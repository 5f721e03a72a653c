namespace Certode.Studies;

/// <summary>How our value compares with the paper's.</summary>
internal enum Verdict
{
    /// <summary>It passes the claim's rule.</summary>
    Agrees,

    /// <summary>It fails the rule, but lies within a factor of ten of a constant that only sets a scale.</summary>
    SameOrder,

    /// <summary>It fails the rule.</summary>
    Differs,

    /// <summary>This run does not give the value.</summary>
    NotRun,
}
