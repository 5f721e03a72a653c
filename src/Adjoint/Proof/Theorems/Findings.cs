using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>What one run proves for the solutions from its origin.</summary>
internal sealed class Findings
{
    private Findings(Origin origin, CertifiedPoint[] points, ErrorBudget[] budget)
    {
        Origin = origin;
        Points = points.AsReadOnly();
        Budget = budget.AsReadOnly();
    }

    public Origin Origin { get; }

    /// <summary>The events of the run, in order.</summary>
    public IReadOnlyList<CertifiedEvent> Events { get; private init; } = [];

    /// <summary>The run's marks and its end.</summary>
    public IReadOnlyList<CertifiedPoint> Points { get; }

    /// <summary>Each variable's error at the last point, by cause.</summary>
    public IReadOnlyList<ErrorBudget> Budget { get; }

    /// <summary>What the linear term shows at each point; nulls for exact inputs.</summary>
    public IReadOnlyList<Outline?> Outlines { get; private init; } = [];

    /// <summary>Values that are taken at the last point, if the run kept the problem's own inputs.</summary>
    public NamedValues<AttainedValues>? Attained =>
        Origin.Links is not null && Outlines[^1] is { } last
            ? new([.. Origin.Problem.Variables, .. Origin.Problem.Auxiliaries], last.Corners())
            : null;

    /// <summary>
    /// Runs the dual back from the run's end, which takes the better of the tube's bound and the dual's.
    /// </summary>
    public static Findings Of(ProvedRun run, int bits, IDualWatcher? watcher)
    {
        Problem problem = run.Origin.Problem;
        Mark end = run.Here(bits);
        Magnitude[] bound = end.Bounds();
        int size = bound.Length;
        ErrorBudget[] budget = DualPass.Run(
            run.Ledger,
            end.Steps,
            bound,
            FloatMatrix.Identity(size),
            new long[size],
            watcher
        );
        var last = new Ball[size];
        for (int c = 0; c < size; c++)
        {
            last[c] = new(end.Balls[c].Midpoint, Magnitude.Min(bound[c], budget[c].Total), bits);
        }

        List<CertifiedPoint> points = [];
        foreach (Mark mark in run.Marks)
        {
            if (mark.Time != end.Time)
            {
                points.Add(CertifiedPoint.Of(problem, mark.Time, mark.Balls.ToArray(), mark.UnbrokenSince));
            }
        }

        points.Add(CertifiedPoint.Of(problem, end.Time, last, end.UnbrokenSince));
        Outline?[] outlines = [.. run.Marks.Take(points.Count - 1).Select(mark => mark.Outline), run.OutlineHere(bits)];
        return new(
            run.Origin,
            [.. points.Zip(outlines, (point, outline) => outline?.Narrow(point) ?? point)],
            budget[..problem.Variables.Count]
        )
        {
            Outlines = outlines.AsReadOnly(),
            Events = [.. run.Events],
        };
    }
}
