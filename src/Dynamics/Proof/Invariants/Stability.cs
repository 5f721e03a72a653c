namespace Certode.Dynamics;

/// <summary>What is proved of the solutions near an equilibrium or a periodic orbit.</summary>
public enum Stability
{
    /// <summary>Neither of the others is proved, or not for every choice of the uncertain parameters.</summary>
    Unknown,

    /// <summary>All solutions that start near enough stay near and approach it.</summary>
    Stable,

    /// <summary>Some solutions leave it, however near they start.</summary>
    Unstable,
}
