using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>Seeks suprema over polynomial sets, and refines the pieces on which an assertion is undecided.</summary>
internal sealed class SetSurvey(
    IReadOnlyList<Summit> summits,
    Rational reached,
    ProgressMeter? progress,
    CancellationToken token
)
{
    // A range's ceiling may be too high by this share of the width that the inputs cause, and an assertion's by this.
    private const double RangeSlack = 1.0 / 128,
        AssertionSlack = 1e-9;

    // Steps that may hold a peak wait for a better value to rule them out, but no more than so many, as they are large.
    private const int MostWaiting = 32;

    // The work that refinements may take, in the units of SetCosts.
    private const double MostWork = 8000;

    // Refining ends when this many rounds for each input have not halved the ceiling.
    private const int Patience = 2;

    private readonly Dictionary<SetPiece, List<Ceiling>[]> surveyed = [];

    /// <summary>
    /// Gives each summit its ceilings and samples, and returns the cells that they are for; null if a piece falls
    /// short.
    /// </summary>
    /// <param name="sets">The sets.</param>
    /// <param name="tryWitnesses">Called before each refinement, in case an assertion can be refuted instead.</param>
    public SetCoverage? Run(SetSolution sets, Action tryWitnesses)
    {
        List<SetPiece> pieces = [.. sets.Pieces];
        foreach ((int index, SetPiece piece) in pieces.Index())
        {
            if (!TryByBoxes(piece) && !TrySurvey(piece, sets.Replay(piece, [])))
            {
                return null;
            }

            progress?.Report(reached, (index + 1.0) / pieces.Count);
        }

        Refine(sets, pieces, tryWitnesses);
        foreach ((int index, Summit summit) in summits.Index())
        {
            summit.Ceilings.AddRange(pieces.Select(piece => summit.Join(surveyed[piece][index])));
        }

        return new(pieces.Select(piece => piece.March.Origin));
    }

    private static double Enough(Summit summit) =>
        !summit.IsWanted ? double.PositiveInfinity
        : summit.Assertion is not null ? -double.Epsilon
        : summit.Best?.Value.Lower.ToDouble() ?? double.NegativeInfinity;

    private void Refine(SetSolution sets, List<SetPiece> pieces, Action tryWitnesses)
    {
        int patience = Patience * pieces[0].March.Plan.Cell.Length + 1;
        List<double> heights = [];
        double work = 0;
        while (pieces.Exists(piece => Height(piece) >= 0) && work < MostWork)
        {
            tryWitnesses();
            heights.Add(pieces.Max(Height));
            if (heights.Count > patience && !(heights[^1] < heights[^(patience + 1)] / 2))
            {
                return;
            }

            foreach (SetPiece piece in pieces.Where(piece => Height(piece) >= 0).OrderByDescending(Height).ToArray())
            {
                work += 2 * piece.Work;
                SetPiece[] finer = work < MostWork ? piece.Refine() : [];
                if (finer.Length > 0 && Array.TrueForAll(finer, part => TrySurveyNew(sets, part)))
                {
                    pieces.Remove(piece);
                    pieces.AddRange(finer);
                }
            }
        }
    }

    // An assertion with room to spare follows from the boxes that were kept, and needs no step to be repeated.
    private bool TryByBoxes(SetPiece piece)
    {
        SetStretch[] stretches =
        [
            .. piece.March.Stretches.TakeWhile(stretch =>
                (reached - stretch.Start).Sign == (stretch.End - stretch.Start).Sign
            ),
        ];
        if (
            summits.Any(summit => summit.Digits is not null)
            || stretches is not [.., { } last]
            || !last.Contains(reached)
        )
        {
            return false;
        }

        List<Ceiling>[] ceilings =
        [
            .. summits.Select(summit =>
                stretches
                    .Select(stretch =>
                        Ceiling.Over(summit.Observable, stretch, stretch == last ? reached : stretch.End)
                    )
                    .ToList()
            ),
        ];
        surveyed[piece] = ceilings;
        return summits
            .Zip(ceilings)
            .All(pair => pair.Second.TrueForAll(ceiling => pair.First.IsContentWith(ceiling.Upper)));
    }

    // A new piece takes its steps once for itself, to learn where it should be cut in its turn.
    private bool TrySurveyNew(SetSolution sets, SetPiece piece)
    {
        piece.Advance(Interval.FromRational(Rational.Abs(reached - piece.March.Origin.Time)).Upper, token);
        return TryByBoxes(piece) || TrySurvey(piece, sets.Replay(piece, []));
    }

    // How far a piece's ceilings lie above what an undecided assertion allows; −1 if none does.
    private double Height(SetPiece piece) =>
        summits
            .Zip(surveyed[piece])
            .Where(pair => pair.First.Assertion is not null)
            .SelectMany(pair => pair.Second.Where(ceiling => !pair.First.IsContentWith(ceiling.Upper)))
            .Select(ceiling => ceiling.Upper?.ToDouble() ?? double.PositiveInfinity)
            .DefaultIfEmpty(-1)
            .Max();

    // Each step, and then the last instant, at which a reset may act. A step that fails gives null.
    private IEnumerable<SetPassage?> Passages(SetMarch march)
    {
        while (!march.HasReached(reached))
        {
            token.ThrowIfCancellationRequested();
            yield return march.Step(reached) is { } step ? new(step) : null;
        }

        yield return new(march.Set);
    }

    private bool TrySurvey(SetPiece piece, SetMarch march)
    {
        List<Ceiling>[] ceilings = [.. summits.Select(_ => new List<Ceiling>())];
        List<(int Summit, int Step, SetPassage Passage)> waiting = [];
        bool IsRuledOut((int Summit, int Step, SetPassage) entry) =>
            ceilings[entry.Summit][entry.Step].Upper?.ToDouble() < Enough(summits[entry.Summit]);
        void SharpenAll()
        {
            foreach (
                var entry in waiting
                    .OrderByDescending(entry => ceilings[entry.Summit][entry.Step].Upper)
                    .Where(entry => !IsRuledOut(entry))
            )
            {
                Summit summit = summits[entry.Summit];
                (Ceiling sharp, Sample? sample) = entry.Passage.Survey(
                    summit.Observable,
                    summit.Assertion is null ? RangeSlack : AssertionSlack,
                    Enough(summit),
                    avoidsEnd: summit.Latest != reached
                );
                ceilings[entry.Summit][entry.Step] = sharp.Narrowed(ceilings[entry.Summit][entry.Step]);
                summit.Offer(sample);
            }

            waiting.Clear();
        }

        foreach (SetPassage? passage in Passages(march))
        {
            if (passage is null)
            {
                return false;
            }

            foreach ((int index, Summit summit) in summits.Index())
            {
                (Ceiling coarse, Sample? sample) = passage.Survey(
                    summit.Observable,
                    double.PositiveInfinity,
                    Enough(summit),
                    avoidsEnd: summit.Latest != reached
                );
                summit.Offer(sample);
                waiting.Add((index, ceilings[index].Count, passage));
                ceilings[index].Add(coarse);
            }

            waiting.RemoveAll(IsRuledOut);
            if (waiting.DistinctBy(entry => entry.Step).Count() > MostWaiting)
            {
                SharpenAll();
            }
        }

        SharpenAll();
        surveyed[piece] = ceilings;
        return true;
    }
}
