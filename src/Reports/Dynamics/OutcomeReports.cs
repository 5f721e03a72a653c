using System.Globalization;
using Certode.Dynamics;

namespace Certode.Reports;

/// <summary>An orbit or an equilibrium in each form that the commands write.</summary>
public static class OutcomeReports
{
    /// <summary>The table of <c>certode orbit</c>.</summary>
    public static string ToText(this Outcome<PeriodicOrbit> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteTable);

    /// <summary>The JSON of <c>certode orbit</c>.</summary>
    public static string ToJson(this Outcome<PeriodicOrbit> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteJson);

    /// <summary>The CSV of <c>certode orbit</c>.</summary>
    public static string ToCsv(this Outcome<PeriodicOrbit> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteCsv);

    /// <summary>The self-contained page of <c>certode orbit</c>.</summary>
    public static string ToHtml(this Outcome<PeriodicOrbit> outcome) =>
        InvariantPage.Build(InvariantView.Of(outcome), null).ToString();

    /// <summary>The table of <c>certode equilibrium</c>.</summary>
    public static string ToText(this Outcome<Equilibrium> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteTable);

    /// <summary>The JSON of <c>certode equilibrium</c>.</summary>
    public static string ToJson(this Outcome<Equilibrium> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteJson);

    /// <summary>The CSV of <c>certode equilibrium</c>.</summary>
    public static string ToCsv(this Outcome<Equilibrium> outcome) =>
        Collect(InvariantView.Of(outcome), InvariantText.WriteCsv);

    /// <summary>The self-contained page of <c>certode equilibrium</c>.</summary>
    public static string ToHtml(this Outcome<Equilibrium> outcome) =>
        InvariantPage.Build(InvariantView.Of(outcome), null).ToString();

    private static string Collect(InvariantView view, Action<InvariantView, TextWriter> write)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        write(view, output);
        return output.ToString();
    }
}
