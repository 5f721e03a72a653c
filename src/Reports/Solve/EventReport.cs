using System.Text.Json;
using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>The events of a certificate in the table, the JSON and the page.</summary>
internal static class EventReport
{
    // These keep the page small however many events and digits there are.
    private const int MaxPageRows = 24;
    private const int MaxPageDigits = 40;
    private const int MaxMarked = 2000;

    private const int EventsAtEachEnd = 3;

    public static IEnumerable<string> Arguments(SolveOptions options) =>
        options
            .Events.SelectMany(condition => new[] { "--event", condition })
            .Concat(options.Until is { } until ? ["--until", until] : []);

    public static void WriteJson(Utf8JsonWriter json, Certificate certificate)
    {
        if (!WasAsked(certificate))
        {
            return;
        }

        json.WriteStartArray("events");
        foreach (CertifiedEvent found in certificate.Events)
        {
            json.WriteStartObject();
            json.WriteString("event", found.Condition);
            json.WriteBall("t", found.Time);
            SolveJson.WriteBalls(json, "state", found.State);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteText(Certificate certificate, TextWriter output, bool abridged)
    {
        if (!WasAsked(certificate))
        {
            return;
        }

        output.WriteLine(Html.Printable(Summary(certificate)));
        IReadOnlyList<CertifiedEvent> events = certificate.Events;
        List<string[]> rows =
        [
            ["event", "name", "proved digits", "radius", ""],
        ];
        for (int index = 0; index < events.Count; index++)
        {
            if (abridged && index == EventsAtEachEnd && events.Count > 4 * EventsAtEachEnd)
            {
                rows.Add(["..."]);
                index = events.Count - EventsAtEachEnd;
            }

            SolveTable.AddRows(rows, Html.Printable(events[index].Condition), ValuesOf(events[index]));
        }

        if (events.Count > 0)
        {
            TextTable.Write(output, rows);
        }

        output.WriteLine();
    }

    public static void AddSection(Page page, Certificate certificate)
    {
        if (!WasAsked(certificate))
        {
            return;
        }

        IReadOnlyList<CertifiedEvent> events = certificate.Events;
        int shown = Math.Max(1, MaxPageRows / (1 + certificate.Problem.Variables.Count));
        page.Section("Events", Evidence.Proved)
            .Paragraph(
                Summary(certificate)
                    + (events.Count > shown ? $" The table has the first {shown}; the JSON holds them all." : "")
            );
        if (events.Count == 0)
        {
            return;
        }

        page.Table(
                ["event", "name", "value", "radius"],
                events
                    .Take(shown)
                    .SelectMany(found =>
                        ValuesOf(found)
                            .Select(
                                Html[] (quantity, i) =>
                                    [
                                        i == 0 ? Html.Of($"<code>{found.Condition}</code>") : "",
                                        .. SolvePage.ValueCells(quantity, MaxPageDigits),
                                    ]
                            )
                    )
            )
            .Figures(events.Take(MaxMarked).GroupBy(found => found.Index).Select(group => SectionPlot([.. group])));
    }

    /// <summary>Marks the events on a plot of the trajectory.</summary>
    public static Plot MarkEvents(
        this Plot plot,
        Certificate certificate,
        Func<CertifiedEvent, (double X, double Y)> place
    ) =>
        certificate.Events.Count == 0
            ? plot
            : plot.Markers("event", certificate.Events.Take(MaxMarked).Select(place), Evidence.Proved);

    private static bool WasAsked(Certificate certificate) => Arguments(certificate.Options).Any();

    private static string Summary(Certificate certificate)
    {
        string count =
            certificate.Events.Count == 0
                ? "There is no event"
                : $"There {(certificate.Events.Count == 1 ? "is" : "are")} exactly {NumberText.Count(certificate.Events.Count, "event")}";
        return certificate.EndsAtEvent
            ? $"{count} up to the one that ends the run, which is included."
            : $"{count} after t = {certificate.From} and up to t = {(certificate.IsCertified || certificate.Final.Exactly is null ? TimeText.Reached(certificate) : certificate.Reached.ToString())}.";
    }

    private static List<ReportedValue> ValuesOf(CertifiedEvent found) =>
        [
            new("t", found.Time),
            .. found.State.Select((ball, index) => new ReportedValue(found.State.Names[index], ball)),
        ];

    // The section is drawn in the first two variables that vary on it, or else against the time.
    private static Plot SectionPlot(CertifiedEvent[] events)
    {
        List<ReportedValue>[] values = Array.ConvertAll(events, ValuesOf);
        bool Varies(int index) => values.Any(row => !row[index].Value.Overlaps(values[0][index].Value));
        int[] varying = [.. Enumerable.Range(1, values[0].Count - 1).Where(Varies)];
        (int across, int up) = varying is [var first, var second, ..]
            ? (first, second)
            : (0, varying.FirstOrDefault(1));
        (string x, string y) = (values[0][across].Name, values[0][up].Name);
        return new Plot(
            $"The section {events[0].Condition}: {y} against {x} at each event.",
            PlotAxis.Linear(x),
            PlotAxis.Linear(y)
        ).Markers("", values.Select(row => (row[across].Value.ToDouble(), row[up].Value.ToDouble())), Evidence.Proved);
    }
}
