namespace Certode.Adjoint.Proof.Runs;

/// <summary>Sees the floating dual on its way back. Row k of it, times 2^exponents[k], is functional k's z.</summary>
internal interface IDualWatcher
{
    /// <summary>Sees a step, and the dual at its end in its scaled variables.</summary>
    void Pass(LedgerEntry entry, ReadOnlySpan<double> dual, ReadOnlySpan<long> exponents);

    /// <summary>Sees the dual at the start of the run.</summary>
    void Finish(ReadOnlySpan<double> dual, ReadOnlySpan<long> exponents, ReadOnlySpan<long> scale);
}
