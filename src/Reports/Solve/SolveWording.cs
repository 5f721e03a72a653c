using System.Globalization;
using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Galerkin;

namespace Certode.Reports;

/// <summary>Phrases about a run that the table, the JSON and the page share.</summary>
internal static class SolveWording
{
    /// <summary>A longer list of times is left out of the command that repeats a run.</summary>
    public const int MaxListedTimes = 100;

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

        string pieces =
            used.Pieces > 1 ? ", over " + NumberText.Count(used.Pieces, "piece") + " of the box of inputs" : "";
        if (used.SetDegree > 0)
        {
            return $"{NumberText.Count(used.Steps, "step")} with polynomials of degree {Whole(used.SetDegree)} in the inputs{pieces}";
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
            + pieces;
    }

    /// <summary>The first line about a result, without its reason.</summary>
    public static string Status(Certificate certificate) =>
        Extent(certificate)
        + Proviso(certificate).TrimEnd(',')
        + (Undefined(certificate) is { } undefined ? ", but " + undefined : "");

    /// <summary>
    /// A clause on the auxiliary quantities that have no enclosure at some reported time; null if all have.
    /// </summary>
    public static string? Undefined(Certificate certificate)
    {
        CertifiedPoint[] points = [.. certificate.Points.Where(point => point.Auxiliaries.Any(ball => !ball.IsFinite))];
        if (points.Length == 0)
        {
            return null;
        }

        string[] names =
        [
            .. certificate.Problem.Auxiliaries.Where(
                (_, index) => points.Any(point => !point.Auxiliaries[index].IsFinite)
            ),
        ];
        string others = points.Length > 1 ? $" and {NumberText.Count(points.Length - 1, "later time")}" : "";
        return $"{NumberText.List(names)} may be undefined at t = {TimeText.Of(certificate, points[0])}{others}";
    }

    /// <summary>Why a partial result stops, and what to try.</summary>
    public static string Shortfall(Certificate certificate) => certificate.Reason + "\n" + certificate.Advice;

    /// <summary>
    /// A reset forgets the past, so going backward the solution is unique only among those without one.
    /// </summary>
    public static string Proviso(Certificate certificate) =>
        certificate.To < certificate.From && certificate.Problem.Resets.Length > 0
            ? ", given that no reset acts on the way,"
            : "";

    /// <summary>The options of <c>certode solve</c> that ask for the same run.</summary>
    public static IEnumerable<string> Arguments(Certificate certificate)
    {
        SolveOptions options = certificate.Options;
        (string Option, object? Value)[] all =
        [
            ("--from", certificate.From),
            ("--to", TimeText.Asked(options, certificate.To)),
            (
                "--at",
                options.Times is { Count: > 0 and <= MaxListedTimes } times
                    ? string.Join(',', times.Select(time => TimeText.Asked(options, time)))
                    : null
            ),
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
            .Concat(EventReport.Arguments(options))
            .Concat(options.Sensitivity ? ["--sensitivity"] : [])
            .Concat(RangeReport.Arguments(options))
            .Concat(options.TwoSided ? ["--two-sided"] : []);
    }

    private static string Extent(Certificate certificate)
    {
        string reached = TimeText.Reached(certificate);
        if (certificate.To == certificate.From)
        {
            return $"{(certificate.IsCertified ? "certified" : "certified only in part")}: the run ends where it starts, so these are just the initial values at t = {reached}";
        }

        if (certificate.IsCertified)
        {
            return $"certified from t = {certificate.From} to t = {reached}"
                + (certificate.EndsAtEvent ? $", ended by the event {certificate.Options.Until}" : "");
        }

        return certificate.Reached == certificate.To || certificate.EndsAtEvent
            ? $"certified only in part: t = {reached} was reached, but not with all that was asked for"
            : $"certified only in part: reached t = {reached} on the way to t = {TimeText.Asked(certificate.Options, certificate.To)}";
    }

    private static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Range(string low, string high) => low == high ? low : low + " to " + high;
}
