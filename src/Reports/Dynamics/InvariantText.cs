using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Dynamics;
using Certode.Dynamics.Proof;

namespace Certode.Reports;

/// <summary>An orbit or an equilibrium as a table for people, as JSON and as CSV (docs/guide/orbits.md).</summary>
internal static class InvariantText
{
    public static void WriteTable(InvariantView view, TextWriter output)
    {
        output.WriteLine($"{Html.Printable(view.Problem.Name)}: {view.Status}");
        if (view.State is not null)
        {
            output.WriteLine();
            TextTable.Write(
                output,
                [
                    ["name", "proved digits", "radius"],
                    .. view.Values.Select(string[] (value) => [value.Name, .. BallCells.AsText(value.Value)]),
                ]
            );
            output.WriteLine();
            if (view.Spectrum.Count > 0)
            {
                TextTable.Write(
                    output,
                    [
                        [view.SpectrumNoun, "real part", "imaginary part", "modulus"],
                        .. view.Spectrum.Select(SpectrumRow),
                    ]
                );
                output.WriteLine();
            }

            output.WriteLine(Html.Printable(Scope(view)).ReplaceLineEndings(output.NewLine));
        }

        if (!view.IsCertified)
        {
            output.WriteLine(Html.Printable(Shortfall(view)).ReplaceLineEndings(output.NewLine));
        }
    }

    public static string Shortfall(InvariantView view) => $"{view.Reason}\n{view.Advice}";

    public static void WriteJson(InvariantView view, TextWriter output) => JsonText.Write(output, json =>
        {
            json.WriteString(
                "status",
                view.IsCertified ? "certified"
                    : view.State is null ? "unproved"
                    : "partial"
            );
            if (!view.IsCertified)
            {
                json.WriteString("reason", view.Reason);
                json.WriteString("advice", view.Advice);
            }

            if (view.State is { } state)
            {
                WriteProved(json, view, state);
            }

            json.WriteStartObject("run");
            json.WriteString("version", Product.Version);
            json.WriteString("problem", view.Problem.Name);
            json.WriteEndObject();
        });

    public static void WriteCsv(InvariantView view, TextWriter output)
    {
        IEnumerable<ReportedValue> spectrum = view.Spectrum.SelectMany(
            (eigenvalue, index) =>
                PartsOf(eigenvalue).Select(part => part with { Name = $"{view.SpectrumNoun} {index + 1} {part.Name}" })
        );
        CsvTable.Write(output, ["name", "mid", "rad"], view.Values.Concat(spectrum).Select(CsvRow));
    }

    private static string Scope(InvariantView view)
    {
        string claim = view.Orbit switch
        {
            null => $"No other equilibrium lies within {view.Isolation} of it.",
            { Section: { } section } =>
                $"The state is where {section} becomes true{(view.Orbit.IsBeforeReset ? ", just before the reset" : "")}, and the period is the least one.\nNo other periodic point of {Isolating(view.Orbit)} agrees with the orbit's, and with its period, to within {view.Isolation}.",
            _ =>
                $"The state is that at t = {view.Problem.StartTime}, and {view.Orbit.ExactPeriod} is a period of the equations and of this solution.\nNo other solution with this period starts within {view.Isolation} of it.",
        };
        claim += view.Orbit is { MayRest: true } ? "\n" + InvariantView.MayRest : "";
        return view.IsUncertain ? claim + "\nAll this holds for each choice of the uncertain parameters." : claim;
    }

    private static string Isolating(PeriodicOrbit orbit) =>
        orbit.IsolatingSection == orbit.Section ? "this section" : $"the section {orbit.IsolatingSection}";

    private static string[] SpectrumRow(Eigenvalue eigenvalue, int index) =>
        [
            $"{index + 1}",
            .. PartsOf(eigenvalue).Select(part => BallCells.AsText(part.Value, InvariantView.SpectrumDigits)[0]),
        ];

    private static ReportedValue[] PartsOf(Eigenvalue eigenvalue) =>
        [new("re", eigenvalue.Re), new("im", eigenvalue.Im), new("modulus", eigenvalue.Modulus)];

    private static string[] CsvRow(ReportedValue value)
    {
        (string mid, string rad) = value.Value.ToDecimal();
        return [CsvTable.Text(value.Name), mid, rad];
    }

    private static void WriteProved(Utf8JsonWriter json, InvariantView view, NamedValues<Ball> state)
    {
        json.WriteStartObject(view.Kind);
        if (view.Orbit is { } orbit)
        {
            json.WriteBall("period", orbit.Period);
            if (orbit.IsolatingSection != orbit.Section)
            {
                json.WriteString("isolatingSection", orbit.IsolatingSection);
            }

            json.WriteString(
                orbit.Section is null ? "t" : "section",
                orbit.Section ?? view.Problem.StartTime.ToString()
            );
        }

        json.WriteStartObject("state");
        foreach ((string name, Ball value) in state.Names.Zip(state))
        {
            json.WriteBall(name, value);
        }

        json.WriteEndObject();
        json.WriteString("isolation", view.Isolation);
        json.WriteStartArray(view.SpectrumNoun + "s");
        foreach (Eigenvalue eigenvalue in view.Spectrum)
        {
            json.WriteStartObject();
            Array.ForEach(PartsOf(eigenvalue), part => json.WriteBall(part.Name, part.Value));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteString("stability", view.StabilityWord);
        json.WriteEndObject();
    }
}
