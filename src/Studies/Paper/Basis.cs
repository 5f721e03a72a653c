namespace Certode.Studies;

/// <summary>What a value rests on.</summary>
internal enum Basis
{
    /// <summary>A certificate.</summary>
    Proved,

    /// <summary>A computation or a fit, without proof.</summary>
    Measured,

    /// <summary>A fit carried beyond what was run.</summary>
    Extrapolated,
}
