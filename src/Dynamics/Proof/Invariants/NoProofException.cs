namespace Certode.Dynamics.Proof;

/// <summary>Ends an attempt at a proof, with a sentence for the user on why and one on what to try.</summary>
internal sealed class NoProofException(string reason, string advice) : Exception(reason)
{
    public string Advice => advice;
}
