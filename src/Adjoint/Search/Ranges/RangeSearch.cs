using Certode.Adjoint.Proof.Ranges;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Boxes;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Ranges;

/// <summary>
/// Adds to a certificate the ranges and the verdicts that its options ask for (docs/internals/ranges.md).
/// </summary>
internal sealed class RangeSearch
{
    // Where an exact run's precision is in the way, it is solved again at most so many times, each with twice the
    // digits and some.
    private const int MostRetries = 2,
        ExtraDigits = 10;

    // Of a range over uncertain inputs no more digits are sought than these, unless the balls end the search first.
    private const int DigitsOfBox = 12;

    private readonly Certificate certificate;
    private readonly IProgress<SolveProgress>? listener;
    private readonly CancellationToken token;
    private readonly Rational latest;
    private readonly string[] names;
    private readonly Assertion[] assertions;

    // Two for each name and then for each assertion: the formula, and its negation.
    private readonly Summit[] summits;

    private RangeSearch(Certificate certificate, IProgress<SolveProgress>? listener, CancellationToken token)
    {
        this.certificate = certificate;
        this.listener = listener;
        this.token = token;
        Problem problem = certificate.Problem;
        latest = RunEnd.Latest(certificate.From, certificate.Reached, EndFormula);
        var formulas = new Formulas(problem);
        names = Options.Range ? [.. problem.Variables, .. problem.Auxiliaries] : [];
        IEnumerable<Expression> quantities = problem
            .Variables.Select(name => Expression.Symbol(name, isParameter: false))
            .Concat(problem.AuxiliaryDefinitions.Select(definition => definition.Formula));
        assertions =
        [
            .. (Options.Assertions ?? []).Select(text => new Assertion(formulas, problem.ReadCondition(text))),
        ];
        summits =
        [
            .. quantities.Take(names.Length).Select(formula => new Observable(formulas, formula)).SelectMany(BothEnds),
            .. assertions.SelectMany(BothSides),
        ];
    }

    private SolveOptions Options => certificate.Options;

    private string? EndFormula => Options.ExactTimes.GetValueOrDefault(certificate.Reached);

    private int Digits =>
        certificate.HasUncertainInputs
            ? Math.Max(DigitsOfBox, certificate.Statistics.MaxPrecision)
            : Options.Digits ?? Options.Precision ?? SolveOptions.DefaultDigits;

    private ProgressMeter Progress => new(listener, "Seeking the extreme values");

    /// <summary>
    /// The certificate with its ranges and verdicts. If it is cancelled it has no ranges, and nothing is decided.
    /// </summary>
    public static Certificate AddTo(
        Certificate certificate,
        IProgress<SolveProgress>? listener,
        CancellationToken token
    )
    {
        if (!certificate.Options.AsksForAllTimes)
        {
            return certificate;
        }

        var search = new RangeSearch(certificate, listener, token);
        try
        {
            token.ThrowIfCancellationRequested();
            return search.Conclude(certificate.HasUncertainInputs ? search.OverInputs() : search.OverTime());
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return search.WithNothing(Stop.Cancelled);
        }
    }

    private Summit[] BothEnds(Observable observable) =>
        [
            .. new[] { observable, observable.Negated }.Select(end => new Summit(
                end,
                certificate.From,
                certificate.Reached
            )
            {
                Latest = latest,
                Digits = Digits,
            }),
        ];

    private Summit[] BothSides(Assertion assertion)
    {
        Summit Side(int sign, Observable excess) =>
            new(excess, certificate.From, certificate.Reached)
            {
                Latest = latest,
                Assertion = assertion.Forbids(sign) ? assertion : null,
            };
        return [Side(1, assertion.Difference), Side(-1, assertion.Difference.Negated)];
    }

    private Supremum[]? Along(Certificate run)
    {
        Array.ForEach(summits, summit => summit.Restart());
        return MarchSurvey.TryRun(run, summits, isDrawn: true, Progress, token) ? Suprema(run.Coverage) : null;
    }

    private Supremum[] Suprema(Coverage coverage) =>
        Array.ConvertAll(summits, summit => Supremum.Of(coverage, summit.Ceilings, summit.Best, EndFormula));

    private Supremum[]? OverTime()
    {
        static bool NeedsPrecision(Summit summit) =>
            summit is { IsOpen: true, IsCutShort: false, Ceilings: [{ Upper: not null }] };
        Supremum[]? found = Along(certificate);
        bool mayRetry =
            Options is { Precision: null, Step: null }
            && certificate.Reached != certificate.From
            && !certificate.EndsAtEvent;
        int digits = Digits;
        for (int retry = 0; mayRetry && retry < MostRetries && Array.Exists(summits, NeedsPrecision); retry++)
        {
            digits = Math.Min(2 * digits + ExtraDigits, SolveOptions.MaxDigits);
            SolveOptions sharper = new()
            {
                From = certificate.From,
                To = certificate.Reached,
                Digits = digits,
                Threads = Options.Threads,
            };
            Certificate again = Certifier.Solve(certificate.Problem, sharper, listener, token);
            token.ThrowIfCancellationRequested();
            mayRetry = again.Reached == certificate.Reached;
            found = mayRetry ? Along(again) : found;
        }

        return found;
    }

    private Supremum[]? OverInputs()
    {
        var chosen = new ChosenRuns(certificate, summits, token);
        if (
            SetsOf() is { } sets
            && new SetSurvey(summits, certificate.Reached, Progress, token).Run(sets, chosen.TryNearest) is { } cells
        )
        {
            return Array.ConvertAll(summits, summit => Supremum.Of(cells, summit.Ceilings, summit.Best, EndFormula));
        }

        if (certificate.Sets is not null || Along(certificate) is null)
        {
            return null;
        }

        if (Array.Exists(summits, summit => summit.IsOpen))
        {
            chosen.TryCorners();
        }

        return Suprema(certificate.Coverage);
    }

    // Even where the linear method sufficed at the reported times, polynomial sets say more between them.
    private SetSolution? SetsOf()
    {
        March first = certificate.Marches[0];
        var costs = new SetCosts(first.Request);
        if (certificate.Reached == certificate.From || certificate.Sets is not null)
        {
            return certificate.Sets;
        }

        bool isAllowed = certificate.Marches.Count == 1 && BoxSolver.AllowsSets(first, costs);
        SetSolution? sets = isAllowed
            ? new SetSearch(first.Request.Until(certificate.Reached), costs, listener, token).Run()
            : null;
        token.ThrowIfCancellationRequested();
        return sets?.Reached == certificate.Reached ? sets : null;
    }

    private Certificate WithNothing(Stop stop) =>
        certificate.With(stop, null, Array.ConvertAll(assertions, assertion => assertion.Undecided()), []);

    private Certificate Conclude(Supremum[]? found)
    {
        if (found is null)
        {
            return WithNothing(certificate.Stop ?? RangeStops.NoSurvey);
        }

        if (Array.Exists(found, supremum => supremum.To != certificate.Reached))
        {
            throw new InvalidOperationException("The run was surveyed to another time than it reached.");
        }

        CertifiedRange[] ranges =
        [
            .. names.Select((_, index) => Supremum.Range(found[2 * index], found[2 * index + 1])),
        ];

        int first = 2 * names.Length;
        CertifiedAssertion[] verdicts =
        [
            .. assertions.Select(
                (assertion, index) =>
                    assertion.Judge(found[first + 2 * index], found[first + 2 * index + 1], certificate.To)
            ),
        ];
        Band[] bands =
        [
            .. names.Select((name, index) => BandOf(name, 2 * index, 0)),
            .. verdicts.Select((verdict, index) => BandOf(assertions[index].Condition, verdict, first + 2 * index)),
        ];
        NamedValues<CertifiedRange>? named = Options.Range ? new(names, ranges) : null;
        Stop? stop = certificate.Stop
            ?? RangeStops.Undecided(verdicts, certificate.HasUncertainInputs)
            ?? FewDigits(ranges);
        return certificate.With(stop, named, verdicts, bands);
    }

    // As at a reported time, a quantity that may be undefined is shown so and does not fail the run.
    private Stop? FewDigits(CertifiedRange[] ranges)
    {
        bool IsShort(Ball ball) => !Caveats.HasDigits(ball, Digits);
        int index =
            certificate.HasUncertainInputs || Options.Precision is not null
                ? -1
                : Array.FindIndex(ranges, range => IsShort(range.Min) || IsShort(range.Max));
        return index < 0 ? null : RangeStops.FewDigits(names[index], Digits);
    }

    private Band BandOf(string name, int summit, double offset) =>
        new(
            name,
            Array.ConvertAll(summits[summit + 1].Band, bound => offset - bound),
            Array.ConvertAll(summits[summit].Band, bound => offset + bound)
        );

    // Against a number the left side itself is drawn, and otherwise the difference.
    private Band BandOf(Condition condition, CertifiedAssertion verdict, int summit)
    {
        Rational? number = condition.Right switch
        {
            { Form: Form.Number } right => right.Number,
            { Form: Form.Operation, Operation: Operation.Negate, Left: { Form: Form.Number } size } => -size.Number,
            _ => (Rational?)null,
        };
        double limit = number?.ToDouble() ?? 0;
        string name = number is null
            ? "left side − right side"
            : condition.Text[..condition.Text.LastIndexOfAny(['<', '>', '='])].TrimEnd('<', '>', '=', ' ');
        return BandOf(name, summit, limit) with
        {
            Limit = limit,
            Witness = verdict.Witness is { } witness
                ? (witness.Time.ToDouble(), limit + witness.Difference.ToDouble())
                : null,
        };
    }
}
