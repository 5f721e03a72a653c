using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Dynamics;
using Certode.Dynamics.Search;
using Certode.Equations;

namespace Certode.Reports;

/// <summary>An orbit or an equilibrium, or why there is none, in the form that all its reports share.</summary>
/// <param name="Kind">"orbit" or "equilibrium": the command, and the key in the JSON.</param>
/// <param name="Problem">The problem.</param>
/// <param name="Reason">Why not all was proved.</param>
/// <param name="Advice">What to try.</param>
internal sealed record InvariantView(string Kind, Problem Problem, string? Reason, string? Advice)
{
    /// <summary>Eigenvalues are proved to six digits, and shown with at most so many.</summary>
    public const int SpectrumDigits = 15;

    public const string MayRest = "Its slopes may be zero there, so this solution may be a constant one.";

    /// <summary>Null if nothing was proved.</summary>
    public NamedValues<Ball>? State { get; private init; }

    public IReadOnlyList<Eigenvalue> Spectrum { get; private init; } = [];

    public Stability Stability { get; private init; }

    /// <summary>A distance within which there is no other such object.</summary>
    public string Isolation { get; private init; } = "0";

    public bool IsUncertain { get; private init; }

    public PeriodicOrbit? Orbit { get; private init; }

    public Func<Track>? Sketch { get; private init; }

    /// <summary>The options of the command that ask for the same proof.</summary>
    public IReadOnlyList<string> Arguments { get; private init; } = [];

    public bool IsCertified => Reason is null;

    public string Noun => Kind == "orbit" ? "periodic orbit" : Kind;

    public string SpectrumNoun => Kind == "orbit" ? "multiplier" : "eigenvalue";

    public string StabilityWord => Stability.ToString().ToLowerInvariant();

    /// <summary>The first line about the result.</summary>
    public string Status =>
        State is null ? $"no {Noun} was proved"
        : Stability == Stability.Unknown ? $"proved {(Orbit is null ? "an" : "a")} {Noun}; its stability is not decided"
        : $"proved {(Stability == Stability.Stable ? "a" : "an")} {StabilityWord} {Noun}";

    /// <summary>The period, if there is one, and the state.</summary>
    public List<ReportedValue> Values =>
        [
            .. Orbit is null ? [] : (ReportedValue[])[new("period", Orbit.Period)],
            .. State?.Names.Zip(State, (name, ball) => new ReportedValue(name, ball)) ?? [],
        ];

    public static InvariantView Of(Outcome<PeriodicOrbit> outcome)
    {
        var view = new InvariantView("orbit", outcome.Problem!, outcome.Reason, outcome.Advice)
        {
            Arguments = ArgumentsOf(outcome.Options!),
        };
        return outcome.Proved is not { } orbit
            ? view
            : view with
            {
                State = orbit.State,
                Spectrum = orbit.Multipliers,
                Stability = orbit.Stability,
                Isolation = RoundedDown(orbit.Isolation),
                IsUncertain = orbit.HasUncertainParameters,
                Orbit = orbit,
                Sketch = outcome.Sketch,
            };
    }

    public static InvariantView Of(Outcome<Equilibrium> outcome)
    {
        var view = new InvariantView("equilibrium", outcome.Problem!, outcome.Reason, outcome.Advice)
        {
            Arguments = ArgumentsOf(outcome.Options!),
        };
        return outcome.Proved is not { } rest
            ? view
            : view with
            {
                State = rest.State,
                Spectrum = rest.Eigenvalues,
                Stability = rest.Stability,
                Isolation = RoundedDown(rest.Isolation),
                IsUncertain = rest.HasUncertainParameters,
            };
    }

    private static string[] ArgumentsOf(OrbitOptions options)
    {
        (string Option, string? Value)[] all =
        [
            ("--section", options.Section),
            ("--period", options.Period),
            ("--digits", $"{options.Digits}"),
        ];
        return [.. all.Where(pair => pair.Value is not null).SelectMany(pair => (string[])[pair.Option, pair.Value!])];
    }

    private static string RoundedDown(Magnitude bound) =>
        bound.IsZero
            ? "0"
            : DecimalNumber.Bound(bound.ToBigFloat(), 1, Rounding.Floor).Round(1, Rounding.Floor).ToString();
}
