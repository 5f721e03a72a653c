using System.Globalization;
using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Search.Ranges;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>
/// A certificate's ranges, assertions and attained values in each form; nothing where it has none
/// (docs/guide/boxes.md).
/// </summary>
internal static class RangeReport
{
    private const int MaxBands = 6;
    private const int MaxDigitsOnPage = 40;

    public static void WriteJson(Utf8JsonWriter json, Certificate certificate)
    {
        WritePairs(json, "attained", certificate.Attained, values => [("low", values.Low), ("high", values.High)]);
        WritePairs(json, "range", certificate.Range, range => [("min", range.Min), ("max", range.Max)]);
        if (certificate.Assertions.Count == 0)
        {
            return;
        }

        json.WriteStartArray("assertions");
        foreach (CertifiedAssertion assertion in certificate.Assertions)
        {
            json.WriteStartObject();
            json.WriteString("condition", assertion.Condition);
            json.WriteString("verdict", Word(assertion.Verdict));
            WriteWitness(json, assertion.Witness);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static IEnumerable<string> Arguments(SolveOptions options) =>
        (options.Assertions ?? [])
            .SelectMany(condition => new[] { "--assert", condition })
            .Concat(options.Range ? ["--range"] : []);

    public static void WriteText(Certificate certificate, TextWriter output)
    {
        if (certificate.Range is { } range)
        {
            output.WriteLine(RangeSentence(certificate));
            TextTable.Write(
                output,
                [
                    ["name", "least", "greatest"],
                    .. range.Select(
                        string[] (ends, i) =>
                            [range.Names[i], Text(ends.Min, int.MaxValue), Text(ends.Max, int.MaxValue)]
                    ),
                ]
            );
            output.WriteLine();
        }

        foreach (CertifiedAssertion assertion in certificate.Assertions)
        {
            output.WriteLine(Html.Printable(Sentence(certificate, assertion)));
        }

        if (RealShare(certificate) is { } share)
        {
            output.WriteLine(share);
        }
    }

    /// <summary>
    /// A sentence on each assertion that is refuted, for where the table is not shown; null if none is.
    /// </summary>
    public static string? Refutations(Certificate certificate) =>
        certificate.Assertions.Where(assertion => assertion.Verdict == AssertionVerdict.Refuted).ToArray()
            is { Length: > 0 } refuted
            ? string.Join('\n', refuted.Select(assertion => Sentence(certificate, assertion)))
            : null;

    /// <summary>The verdicts, for the top of the page.</summary>
    public static void AddVerdicts(Page page, Certificate certificate)
    {
        foreach (CertifiedAssertion assertion in certificate.Assertions)
        {
            page.FurtherClaim(Sentence(certificate, assertion), assertion.Verdict == AssertionVerdict.Proved);
        }
    }

    public static void AddSections(Page page, Certificate certificate)
    {
        AddAttained(page, certificate);
        Band[] limited = [.. certificate.Bands.Where(band => band.Limit is not null)];
        if (limited.Length > 0)
        {
            page.Section("Assertions", Evidence.Proved)
                .Paragraph(
                    "Each quantity stays between the two solid lines at all times and for all inputs. They are drawn close to it only where the verdict needed that."
                )
                .Figures(
                    limited.Zip(certificate.Assertions, (band, assertion) =>
                        PlotOf(certificate, band, $"{assertion.Condition}: {Word(assertion.Verdict)}.")
                    )
                );
        }

        if (certificate.Range is { } range)
        {
            page.Section("Ranges", Evidence.Proved)
                .Paragraph(RangeSentence(certificate))
                .Table(
                    ["name", "least", "greatest"],
                    range.Select(Html[] (ends, i) => [range.Names[i], Cell(ends.Min), Cell(ends.Max)])
                )
                .Figures(
                    certificate
                        .Bands.Take(Math.Min(range.Count, MaxBands))
                        .Select(band => PlotOf(certificate, band, $"A band that holds {band.Name} at all times."))
                );
        }
    }

    private static void WritePairs<T>(
        Utf8JsonWriter json,
        string key,
        NamedValues<T>? values,
        Func<T, (string Key, Ball Ball)[]> members
    )
    {
        if (values is null)
        {
            return;
        }

        json.WriteStartObject(key);
        foreach ((string name, T value) in values.Names.Zip(values))
        {
            json.WriteStartObject(name);
            Array.ForEach(members(value), member => json.WriteBall(member.Key, member.Ball));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteWitness(Utf8JsonWriter json, Witness? witness)
    {
        if (witness is null)
        {
            json.WriteNull("witness");
            return;
        }

        json.WriteStartObject("witness");
        json.WriteString("t", witness.Time.ToString());
        json.WriteStartObject("inputs");
        foreach ((string name, string value) in witness.Inputs.Names.Zip(witness.Inputs))
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
        json.WriteBall("difference", witness.Difference);
        json.WriteEndObject();
    }

    private static string Word(AssertionVerdict verdict) => verdict.ToString().ToLowerInvariant();

    private static string Scope(Certificate certificate) =>
        $"from t = {certificate.From} to {(certificate.EndsAtEvent ? "the event that ends the run" : "t = " + TimeText.Reached(certificate))}{(certificate.HasUncertainInputs ? ", for all inputs" : "")}";

    private static string RangeSentence(Certificate certificate) =>
        $"The least and the greatest value {Scope(certificate)}:";

    private static string Sentence(Certificate certificate, CertifiedAssertion assertion) =>
        assertion switch
        {
            { Verdict: AssertionVerdict.Proved } => $"Proved: {assertion.Condition} at all times {Scope(certificate)}.",
            { Witness: { } witness } => $"Refuted: {assertion.Condition} fails {witness}.",
            _ => $"Undecided: {assertion.Condition} is neither proved nor refuted.",
        };

    private static string Text(Ball ball, int maxDigits)
    {
        if (!ball.IsFinite)
        {
            return "not proved to be defined";
        }

        (string digits, string radius) = NumberText.Proved(ball, maxDigits);
        return NumberText.IsWide(ball) ? $"in [{NumberText.Ends(ball).Lower}, {NumberText.Ends(ball).Upper}]"
            : ball.IsExact && radius == "0" ? digits
            : $"{digits} +/- {radius}";
    }

    private static Html Cell(Ball ball) =>
        ball.IsFinite
            ? Html.Figure(Html.Of($"<code>{Text(ball, MaxDigitsOnPage)}</code>"), Evidence.Proved)
            : Text(ball, 0);

    // In whole per cent, rounded down.
    private static int ShareOf(AttainedValues values, Ball ball) =>
        ball.IsExact ? 100 : (int)(50 * Magnitude.DivideDown(values.Width, ball.Radius).ToDouble());

    private static Ball[] FinalBalls(Certificate certificate) =>
        [.. certificate.Final.State, .. certificate.Final.Auxiliaries];

    // A value that the inputs are not shown to move has a width that is all the solver's.
    private static string? RealShare(Certificate certificate)
    {
        int[] shares =
        [
            .. certificate
                .Attained?.Zip(FinalBalls(certificate))
                .Where(pair => NumberText.IsWide(pair.Second) || !pair.First.Width.IsZero)
                .Select(pair => ShareOf(pair.First, pair.Second))
                ?? [],
        ];
        return shares.Length == 0 || shares.Min() == 0
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"At least {shares.Min()}% of each last width that the inputs cause is real: values so far apart are attained."
            );
    }

    private static void AddAttained(Page page, Certificate certificate)
    {
        if (certificate.Attained is not { } attained)
        {
            return;
        }

        page.Section("How much of the width is real", Evidence.Proved)
            .Paragraph(
                "Some choice of the inputs gives each of these final values, so no method could give a ball that leaves one out."
            )
            .Table(
                ["name", "a low value", "a high value", "share of the width"],
                attained
                    .Zip(FinalBalls(certificate))
                    .Select(
                        Html[] (pair, i) =>
                            [
                                attained.Names[i],
                                Cell(pair.First.Low),
                                Cell(pair.First.High),
                                string.Create(
                                    CultureInfo.InvariantCulture,
                                    $"at least {ShareOf(pair.First, pair.Second)}%"
                                ),
                            ]
                    )
            );
    }

    private static Plot PlotOf(Certificate certificate, Band band, string caption)
    {
        double from = certificate.From.ToDouble();
        double to = certificate.Reached.ToDouble();
        double TimeOf(int part) => from + (to - from) * part / band.Upper.Length;
        IEnumerable<(double, double)> Stairs(double[] bounds) =>
            bounds.SelectMany((bound, part) => new[] { (TimeOf(part), bound), (TimeOf(part + 1), bound) });
        Plot plot = new Plot(caption, PlotAxis.Linear("t"), PlotAxis.Linear(band.Name)).Line(
            Html.Of($"bounds {Html.Badge(Evidence.Proved)}"),
            [.. Stairs(band.Upper), (double.NaN, double.NaN), .. Stairs(band.Lower)],
            Evidence.Proved
        );
        if (band.Limit is { } limit)
        {
            plot.Line("limit", [(from, limit), (to, limit)], Evidence.Estimate);
        }

        return band.Witness is { } witness
            ? plot.Markers(Html.Of($"witness {Html.Badge(Evidence.Proved)}"), [witness], Evidence.Proved)
            : plot;
    }
}
