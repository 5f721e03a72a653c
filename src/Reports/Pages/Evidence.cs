namespace Certode.Reports;

/// <summary>What a figure rests on. Pages and plots give each kind a look of its own.</summary>
internal enum Evidence
{
    /// <summary>An enclosure or a bound that follows from the theorem.</summary>
    Proved,

    /// <summary>A floating-point figure, a fit or a model.</summary>
    Estimate,
}
