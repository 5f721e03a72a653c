namespace Certode.Adjoint;

/// <summary>What is proved of an assertion.</summary>
public enum AssertionVerdict
{
    /// <summary>Neither of the others could be proved.</summary>
    Undecided,

    /// <summary>It holds at every time of the run, for every choice of the uncertain inputs.</summary>
    Proved,

    /// <summary>It fails at some time, for some choice of the inputs.</summary>
    Refuted,
}
