using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;

namespace Certode.Runs.Format;

/// <summary>
/// What a finished run says it has proved, in the decimals that it printed, and the steps that prove it.
/// </summary>
/// <param name="To">The end that was asked for.</param>
/// <param name="Stop">Why not all was proved; null if it was.</param>
/// <param name="Parts">One march, or one for each piece of a box.</param>
/// <param name="Points">The reported times. The last is the time reached.</param>
internal sealed record RunClaim(Rational To, Stop? Stop, RunClaim.Part[] Parts, RunClaim.Point[] Points)
{
    private static readonly (StopKind Kind, string Name)[] Causes =
    [
        (StopKind.Limit, "limit"),
        (StopKind.Step, "step"),
        (StopKind.Tube, "tube"),
        (StopKind.Digits, "digits"),
    ];

    /// <summary>The release that made the claim.</summary>
    public string Author { get; init; } = Release.Current;

    /// <summary>
    /// The cells whose polynomial sets prove the claim, if there are any. Then its one part may end early.
    /// </summary>
    public CellPlan[] Cells { get; init; } = [];

    public Event[] Events { get; init; } = [];

    public static RunClaim Of(Certificate certificate, Part[] parts) =>
        new(
            certificate.To,
            certificate.StopKind is { } kind ? new(kind, certificate.Reason!, certificate.Advice!) : null,
            parts,
            [
                .. certificate.Points.Select(point => new Point(
                    point.Time,
                    Print(point.State),
                    Print(point.Auxiliaries)
                )
                {
                    Exactly = point.Exactly,
                }),
            ]
        )
        {
            Events =
            [
                .. certificate.Events.Select(found => new Event(
                    found.Condition,
                    Value.Of("t", found.Time),
                    Print(found.State)
                )),
            ],
            Cells = [.. certificate.Sets?.Pieces.Select(piece => piece.March.Plan) ?? []],
        };

    public static RunClaim Read(JsonElement json)
    {
        Stop? stop = json.Text("status") switch
        {
            "certified" => null,
            "partial" => new(
                Causes.FirstOrDefault(cause => cause.Name == json.Text("cause"), Causes[0]).Kind,
                json.Text("reason"),
                json.Text("advice")
            ),
            _ => throw new InvalidDataException("the status is neither certified nor partial"),
        };
        var claim = new RunClaim(
            json.GetProperty("to").Exact(),
            stop,
            json.List("marches", part => new Part(part.Text("file"), part.GetProperty("steps").GetInt32())),
            json.List("points", point => new Point(
                point.GetProperty("t").Exact(),
                ReadValues(point, "state"),
                ReadValues(point, "aux")
            )
            {
                Exactly = point.Optional("exactly")?.Text(),
            })
        );
        NumberCodec.Require(
            claim.Parts.Length > 0 && Array.TrueForAll(claim.Parts, part => part.IsValid),
            "the list of marches"
        );
        NumberCodec.Require(
            claim.Points.Length > 0 && claim.Points[^1].Time == json.GetProperty("reached").Exact(),
            "the time reached"
        );
        NumberCodec.Require(claim.Parts.Length == 1 || json.Optional("cells") is null, "the list of marches");
        return claim with
        {
            Author = json.Text("release"),
            Cells = CellJson.Read(json),
            Events = json.Optional("events") is null ? [] : json.List("events", ReadEvent),
        };
    }

    public string ToJson() =>
        Documents.Write(
            json =>
            {
                json.WriteString("release", Author);
                json.WriteString("status", Stop is null ? "certified" : "partial");
                json.WriteString("to", To.ToString());
                json.WriteString("reached", Points[^1].Time.ToString());
                if (Stop is not null)
                {
                    json.WriteString("cause", Causes.FirstOrDefault(cause => cause.Kind == Stop.Kind, Causes[0]).Name);
                    json.WriteString("reason", Stop.Reason);
                    json.WriteString("advice", Stop.Advice);
                }

                json.WriteList("marches", Parts, part =>
                {
                    json.WriteStartObject();
                    json.WriteString("file", part.File);
                    json.WriteNumber("steps", part.Steps);
                    json.WriteEndObject();
                });
                CellJson.Write(json, Cells);
                WritePoints(json, Points);
                if (Events.Length > 0)
                {
                    json.WriteList("events", Events, found => WriteEvent(json, found));
                }
            },
            format: Cells.Length + Events.Length > 0 ? Documents.Format : Documents.FirstFormat
        );

    /// <summary>The member <c>points</c>, as in the JSON of a solve.</summary>
    public static void WritePoints(Utf8JsonWriter json, Point[] points) => json.WriteList("points", points, point =>
        {
            json.WriteStartObject();
            json.WriteString("t", point.Time.ToString());
            if (point.Exactly is not null)
            {
                json.WriteString("exactly", point.Exactly);
            }

            WriteValues(json, "state", point.State);
            WriteValues(json, "aux", point.Auxiliaries);
            json.WriteEndObject();
        });

    private static Event ReadEvent(JsonElement json) =>
        new(
            json.Text("event"),
            new("t", json.GetProperty("t").Text("mid"), json.GetProperty("t").Text("rad")),
            ReadValues(json, "state")
        );

    private static void WriteEvent(Utf8JsonWriter json, Event found)
    {
        json.WriteStartObject();
        json.WriteString("event", found.Condition);
        WriteValue(json, found.Time);
        WriteValues(json, "state", found.State);
        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, Value value)
    {
        json.WriteStartObject(value.Name);
        json.WriteString("mid", value.Mid);
        json.WriteString("rad", value.Rad);
        json.WriteEndObject();
    }

    private static Value[] Print(NamedValues<Ball> balls) =>
        [.. balls.Select((ball, index) => Value.Of(balls.Names[index], ball))];

    private static Value[] ReadValues(JsonElement point, string key) =>
        point.Optional(key) is { } values
            ?
            [
                .. values
                    .EnumerateObject()
                    .Select(value => new Value(value.Name, value.Value.Text("mid"), value.Value.Text("rad"))),
            ]
            : [];

    private static void WriteValues(Utf8JsonWriter json, string key, Value[] values)
    {
        if (values.Length > 0)
        {
            json.WriteStartObject(key);
            Array.ForEach(values, value => WriteValue(json, value));

            json.WriteEndObject();
        }
    }

    /// <summary>The first so many steps of a file in the run's folder.</summary>
    internal sealed record Part(string File, int Steps)
    {
        public bool IsValid =>
            Steps >= 0
            && File.EndsWith(StepFile.Extension, StringComparison.Ordinal)
            && File.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.');
    }

    internal sealed record Event(string Condition, Value Time, Value[] State);

    internal sealed record Point(Rational Time, Value[] State, Value[] Auxiliaries)
    {
        /// <summary>The formula at whose value the balls hold too.</summary>
        public string? Exactly { get; init; }

        public Value[] All => [.. State, .. Auxiliaries];
    }

    /// <summary>The exact value lies within Rad of Mid, both taken as printed.</summary>
    internal sealed record Value(string Name, string Mid, string Rad)
    {
        public static Value Of(string name, Ball ball)
        {
            (string mid, string rad) = ball.ToDecimal();
            return new(name, mid, rad);
        }

        /// <summary>A ball that holds all of this range; indeterminate if the texts are no numbers.</summary>
        public Ball ToBall() =>
            Ball.TryParse($"{Mid}+/-{Rad}", 4 * Mid.Length + 64, out Ball ball) ? ball : Ball.Indeterminate;
    }
}
