using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>A variable or an auxiliary quantity at one time.</summary>
internal sealed record ReportedValue(string Name, Ball Value)
{
    public static List<ReportedValue> AllOf(CertifiedPoint point)
    {
        List<ReportedValue> all = [];
        Add(point.State);
        Add(point.Auxiliaries);
        return all;

        void Add(NamedValues<Ball> values)
        {
            for (int i = 0; i < values.Count; i++)
            {
                all.Add(new ReportedValue(values.Names[i], values[i]));
            }
        }
    }
}
