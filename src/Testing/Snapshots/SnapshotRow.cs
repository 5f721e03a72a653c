using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>The variables and then the auxiliary quantities at one time of a snapshot.</summary>
internal sealed record SnapshotRow(Rational Time, string[] Names, Ball[] Values)
{
    public static SnapshotRow Of(CertifiedPoint point) =>
        new(point.Time, [.. point.State.Names, .. point.Auxiliaries.Names], [.. point.State, .. point.Auxiliaries]);

    /// <summary>The narrower ball of each value, given another row for the same problem and time.</summary>
    public SnapshotRow Narrowed(SnapshotRow other) =>
        this with
        {
            Values = [.. Values.Zip(other.Values, (own, theirs) => theirs.Radius < own.Radius ? theirs : own)],
        };
}
