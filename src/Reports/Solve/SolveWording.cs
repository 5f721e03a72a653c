using System.Globalization;
using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Galerkin;

namespace Certode.Reports;

/// <summary>Phrases about a run that the table, the JSON and the page share.</summary>
internal static class SolveWording
{
    public static string MethodOption(MethodFamily family) => family == MethodFamily.Discontinuous ? "dg" : "cg";

    public static string Quadrature(MethodFamily family) =>
        family switch
        {
            MethodFamily.ContinuousGauss => "gauss",
            MethodFamily.ContinuousLobatto => "lobatto",
            _ => "radau",
        };

    /// <summary>Such as "120 steps of cG(12) to cG(30), keeping 25 to 60 digits".</summary>
    public static string Work(Certificate certificate)
    {
        SolveStatistics used = certificate.Statistics;
        if (used.Steps == 0)
        {
            return "no steps";
        }

        MethodFamily family = certificate.Options.Family;
        string name = family == MethodFamily.Discontinuous ? "dG" : "cG";
        return NumberText.Count(used.Steps, "step")
            + " of "
            + Range($"{name}({Whole(used.MinDegree)})", $"{name}({Whole(used.MaxDegree)})")
            + (family == MethodFamily.ContinuousLobatto ? " with Lobatto quadrature" : "")
            + ", keeping "
            + Range(Whole(used.MinPrecision), Whole(used.MaxPrecision))
            + " digits"
            + (used.Pieces > 1 ? ", over " + NumberText.Count(used.Pieces, "piece") + " of the box of inputs" : "");
    }

    /// <summary>The first line about a result, without its reason.</summary>
    public static string Status(Certificate certificate) =>
        certificate.IsCertified
            ? $"certified from t = {certificate.From.ToString()} to t = {certificate.Reached.ToString()}"
        : certificate.Reached == certificate.To
            ? $"certified only in part: t = {certificate.Reached.ToString()} was reached, but not with all that was asked for"
        : $"certified only in part: reached t = {certificate.Reached.ToString()} on the way to t = {certificate.To.ToString()}";

    /// <summary>Why a partial result stops, and what to try.</summary>
    public static string Shortfall(Certificate certificate) => certificate.Reason + "\n" + certificate.Advice;

    /// <summary>The options of <c>certode solve</c> that ask for the same run.</summary>
    public static IEnumerable<string> Arguments(Certificate certificate)
    {
        SolveOptions options = certificate.Options;
        (string Option, object? Value)[] all =
        [
            ("--from", certificate.From),
            ("--to", certificate.To),
            ("--every", options.Every),
            ("--digits", options.Digits),
            ("--precision", options.Precision),
            ("--method", options.Family == MethodFamily.Discontinuous ? "dg" : null),
            ("--quadrature", options.Family == MethodFamily.ContinuousLobatto ? "lobatto" : null),
            ("--degree", options.Degree),
            ("--step", options.Step),
        ];
        return all.Where(pair => pair.Value is not null)
            .SelectMany(pair => new[] { pair.Option, Convert.ToString(pair.Value, CultureInfo.InvariantCulture)! })
            .Concat(options.TwoSided ? ["--two-sided"] : []);
    }

    private static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Range(string low, string high) => low == high ? low : low + " to " + high;
}
