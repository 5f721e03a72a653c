using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// Polynomial sets that cover a box of inputs up to one time. Further questions are answered by repeating their steps.
/// </summary>
internal sealed class SetSolution
{
    private const int MaxHistory = 4000;

    private readonly Request request;

    public SetSolution(Request request, IReadOnlyList<SetPiece> pieces, Rational reached, StopKind? cause)
    {
        this.request = request;
        Pieces = pieces;
        Reached = reached;
        Cause = cause;
        Coverage = new(pieces.Select(piece => piece.March.Origin));
        int earlier = request.Stops.Count(stop => (reached - stop).Sign == request.Direction);
        IEnumerable<SetMark[]> marks = Enumerable
            .Range(0, earlier)
            .Select(stop => pieces.Select(piece => piece.March.Marks[stop]).ToArray());
        Theorem = Coverage.Conclude([.. marks, [.. pieces.Select(piece => piece.March.MarkAt(reached))]]);
    }

    public IReadOnlyList<SetPiece> Pieces { get; }

    public Rational Reached { get; }

    /// <summary>Why the end was not reached; null if it was.</summary>
    public StopKind? Cause { get; }

    public SetCoverage Coverage { get; }

    public Theorem Theorem { get; }

    /// <summary>A march that has not begun, and will take the steps of one piece.</summary>
    public SetMarch Replay(SetPiece piece, Rational[] stops) =>
        new(piece.March.Origin, piece.March.Plan, request.Direction, stops);

    /// <summary>The points at times up to <see cref="Reached"/>, which are in the order of the run.</summary>
    public CertifiedPoint[] At(Rational[] times, CancellationToken token)
    {
        var marks = new List<IReadOnlyList<SetMark>>();
        foreach (SetPiece piece in times.Length > 0 ? Pieces : [])
        {
            SetMarch march = Replay(piece, times);
            _ = march.Repeat(times[^1], token).Count();
            marks.Add(march.Marks);
        }

        return [.. times.Select((_, index) => Coverage.Point(marks.ConvertAll(own => own[index])))];
    }

    /// <summary>Each piece's set at <see cref="Reached"/>.</summary>
    public IEnumerable<PolynomialSet> FinalSets() =>
        Pieces.Select(piece =>
            Replay(piece, []).Repeat(Reached, CancellationToken.None).LastOrDefault()?.At(Reached)
            ?? PolynomialSet.Initial(piece.March.Origin, request.Direction)
        );

    public SolveStatistics Statistics()
    {
        const int DigitsOfDouble = 15;
        double[] lengths =
        [
            .. Pieces
                .SelectMany(piece => piece.March.Stretches.Where(IsUsed))
                .Select(step => Math.Abs((step.End - step.Start).ToDouble())),
        ];
        int degree = lengths.Length == 0 ? 0 : ModelSpace.TimeOrders - 1;
        return new()
        {
            Steps = lengths.Length,
            MinDegree = degree,
            MaxDegree = degree,
            MinStep = lengths.DefaultIfEmpty().Min(),
            MaxStep = lengths.DefaultIfEmpty().Max(),
            MinPrecision = DigitsOfDouble,
            MaxPrecision = DigitsOfDouble,
            Pieces = Pieces.Count,
            SetDegree = Pieces.Max(piece => piece.March.Plan.Degree),
        };
    }

    /// <summary>The centre of one piece, for plots.</summary>
    public HistoryPoint[] History()
    {
        IReadOnlyList<HistoryPoint> all = Pieces.First(piece => piece.History.Count > 0).History;
        double end = Reached.ToDouble();
        int stride = all.Count / MaxHistory + 1;
        return Trace.Describe(
            request,
            all.Where((point, index) => index % stride == 0 && (end - point.Time) * request.Direction >= 0)
        );
    }

    private bool IsUsed(SetStretch stretch) => (Reached - stretch.Start).Sign == request.Direction;
}
