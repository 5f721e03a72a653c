using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>The times of a certificate for people. The JSON and the CSV have them in full.</summary>
internal static class TimeText
{
    private const int ShownDigits = 7;
    private const string More = "...";

    /// <summary>A time as it was asked for. One that the run chose is cut short, and then ends in dots.</summary>
    public static string Of(Certificate certificate, CertifiedPoint point)
    {
        bool isChosen =
            point == certificate.LastUseful || (point.Time == certificate.Reached && point.Time != certificate.To);
        return point.Exactly ?? (isChosen ? Short(point.Time, certificate.From) : point.Time.ToString());
    }

    public static string Reached(Certificate certificate) => Of(certificate, certificate.Final);

    /// <summary>A time that was asked for, as the formula that it stands in for if there is one.</summary>
    public static string Asked(SolveOptions options, Rational time) =>
        options.ExactTimes.GetValueOrDefault(time) ?? time.ToString();

    /// <summary>The first digits of a time, enough to show seven of its distance from the start.</summary>
    public static string Short(Rational time, Rational from)
    {
        string whole = time.ToString();
        if (time == from || time.IsZero)
        {
            return whole;
        }

        double shared = Ball.FromRational(time / (time - from), 64).UpperMagnitude.Log10();
        int digits = ShownDigits + (int)Math.Max(0, shared);
        BigFloat size = Ball.FromRational(Rational.Abs(time), (4 * digits) + 64).UpperBound((4 * digits) + 64);
        string cut = NumberText.End(size, digits, Rounding.Floor);
        int exponent = cut.Contains('e') ? cut.IndexOf('e') : cut.Length;
        string marked = (time.Sign < 0 ? "-" : "") + cut.Insert(exponent, More);
        return marked.Length < whole.Length ? marked : whole;
    }
}
