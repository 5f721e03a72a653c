using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Ranges;

namespace Certode.Adjoint;

public sealed partial class Certificate
{
    /// <summary>
    /// The range of each variable and auxiliary quantity from <see cref="From"/> to <see cref="Reached"/>; null without
    /// <see cref="SolveOptions.Range"/>, or if the search for it was cancelled.
    /// </summary>
    public NamedValues<CertifiedRange>? Range { get; private set; }

    /// <summary>
    /// What is proved of each of <see cref="SolveOptions.Assertions"/>, in order. One that is undecided makes
    /// <see cref="IsCertified"/> false. One that is refuted does not, as that is a proved answer too.
    /// </summary>
    public IReadOnlyList<CertifiedAssertion> Assertions { get; private set; } = [];

    /// <summary>For plots: a band for each range, and then for each assertion.</summary>
    internal IReadOnlyList<Band> Bands { get; private set; } = [];

    internal Stop? Stop => stop;

    /// <summary>The same results with another reason for falling short.</summary>
    internal Certificate With(Stop? reason)
    {
        var copy = (Certificate)MemberwiseClone();
        copy.stop = reason;
        copy.dense = null;
        return copy;
    }

    /// <summary>The same, with what was found between the reported times.</summary>
    internal Certificate With(
        Stop? reason,
        NamedValues<CertifiedRange>? range,
        CertifiedAssertion[] assertions,
        Band[] bands
    )
    {
        Certificate copy = With(reason);
        copy.Range = range;
        copy.Assertions = assertions.AsReadOnly();
        copy.Bands = bands;
        return copy;
    }
}
