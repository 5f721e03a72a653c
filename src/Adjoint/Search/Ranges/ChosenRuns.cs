using Certode.Adjoint.Proof.Ranges;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>
/// Solves a problem for single choices of its uncertain inputs, for values that formulas are proved to take.
/// </summary>
internal sealed class ChosenRuns(Certificate whole, IReadOnlyList<Summit> summits, CancellationToken token)
{
    private const int MostRuns = 48;

    // A chosen run needs a few digits more than it takes to tell the inputs' ends apart.
    private const int SpareDigits = 5,
        LeastDigits = 10;

    // For each choice that was tried, the greatest value of each summit.
    private readonly Dictionary<string, Sample?[]> tried = [];

    private int Inputs => whole.Problem.InputNames.Count;

    private int Digits =>
        field != 0
            ? field
            : field = Math.Max(
                LeastDigits,
                SpareDigits
                    + whole
                        .Problem.Frame()
                        .InitialValues(whole.Marches[0].Plan.Bits)
                        .Where((_, c) => whole.Problem.Frame().IsUncertain(c))
                        .Min(ball => ball.ProvedDigits)
            );

    /// <summary>Tries, for each undecided assertion, the choice at which it came nearest to failing.</summary>
    public void TryNearest()
    {
        foreach (
            Summit summit in summits.Where(summit => summit is { Assertion: not null, IsWanted: true, Best: not null })
        )
        {
            Try([.. summit.Best!.Choice.Shares]);
        }
    }

    /// <summary>Moves one input at a time to see which way each formula rises, and then tries those corners.</summary>
    public void TryCorners()
    {
        Rational[] centre = [.. Choice.Centre(whole.Problem).Shares];
        Sample?[] middle = Try(centre);
        Sample?[][] moved =
        [
            .. Enumerable
                .Range(0, Math.Min(Inputs, MostRuns / 2))
                .Select(input => Try([.. centre[..input], 1, .. centre[(input + 1)..]])),
        ];
        foreach ((int index, Summit summit) in summits.Index().Where(pair => pair.Item.IsWanted && pair.Item.IsOpen))
        {
            bool Falls(int input) =>
                input < moved.Length && moved[input][index]?.Value.Midpoint < middle[index]?.Value.Midpoint;
            Try([.. Enumerable.Range(0, Inputs).Select(input => Falls(input) ? -Rational.One : Rational.One)]);
        }
    }

    private Sample?[] Try(Rational[] shares)
    {
        string key = string.Join(' ', shares);
        if (tried.TryGetValue(key, out Sample?[]? known) || tried.Count == MostRuns)
        {
            return known ?? new Sample?[summits.Count];
        }

        var choice = new Choice(whole.Problem, shares);
        SolveOptions options = new()
        {
            From = whole.From,
            To = summits[0].Latest,
            Digits = Digits,
            Threads = whole.Options.Threads,
        };
        Certificate exact = Certifier.Solve(choice.Exact, options, null, token);
        token.ThrowIfCancellationRequested();
        var formulas = new Formulas(choice.Exact);
        Summit[] own =
        [
            .. summits.Select(summit => new Summit(summit.Observable.For(choice, formulas), exact.From, exact.Reached)
            {
                Latest = exact.Reached,
                Digits = summit.IsWanted ? Digits : null,
            }),
        ];
        _ = MarchSurvey.TryRun(exact, own, isDrawn: false, null, token);
        foreach ((Summit summit, Summit chosen) in summits.Zip(own))
        {
            summit.Offer(chosen.Best);
        }

        return tried[key] = Array.ConvertAll(own, summit => summit.Best);
    }
}
