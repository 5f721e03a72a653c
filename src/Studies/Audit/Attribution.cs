using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// Estimates which stretches of another solver's run caused an error, by the dual problem
/// (docs/internals/dense-and-signed.md, A1). No bound rests on it.
/// </summary>
internal static class Attribution
{
    private const int MaxStretches = 20;
    private const int Bits = 62;

    // An error is small while it is below 2^-7 of the solution's size.
    private const int SmallBits = 7;

    public static ErrorCauses? Of(AuditResult audit, AuditRows rows, CancellationToken token)
    {
        if (
            audit.Reference.HasUncertainInputs
            || rows.Names.Length < audit.Problem.Variables.Count
            || token.IsCancellationRequested
            || Target(audit, rows) is not { } target
        )
        {
            return null;
        }

        AuditedPoint[] ends = StretchEnds(audit, target);
        AuditedPoint last = ends[^1];
        var options = new SolveOptions
        {
            From = audit.Reference.From,
            To = last.Time,
            Times = Array.ConvertAll(ends, end => end.Time),
            Digits = 6,
            Threads = audit.Reference.Options.Threads,
        };
        March march = Certifier.Solve(audit.Problem, options, null, token).Marches[0];
        if (!march.IsComplete)
        {
            return null;
        }

        // (A1) The stretch up to a row adds what ⟨z, error⟩ has gained since the row before.
        double[] weighted = Weigh(march, ends, rows.Components, last.Worst);
        var stretches = new Stretch[ends.Length];
        for (int index = 0; index < ends.Length; index++)
        {
            stretches[index] = new(
                index == 0 ? audit.Reference.From : ends[index - 1].Time,
                ends[index].Time,
                weighted[index] - (index == 0 ? 0 : weighted[index - 1])
            );
        }

        return Array.TrueForAll(weighted, double.IsFinite)
            ? new(last.Time, rows.Names[last.Worst], last.Error[last.Worst], stretches)
            : null;
    }

    // The row with the largest error before errors stop being small, and before the tolerance is passed unless that is
    // at once.
    private static int? Target(AuditResult audit, AuditRows rows)
    {
        int small = 0,
            reliable = 0;
        double size = 0;
        for (; small < audit.Points.Count; small++)
        {
            size = Math.Max(size, rows.Rows[small].Values.Max(value => Math.Abs(value.ToDouble())));
            if (audit.Points[small].Largest > Magnitude.FromDouble(size, -SmallBits))
            {
                break;
            }

            reliable += reliable == small && audit.Points[small].IsWithinTolerance == true ? 1 : 0;
        }

        int count = reliable > MaxStretches ? reliable : small;
        int target = Enumerable
            .Range(0, count)
            .DefaultIfEmpty()
            .MaxBy(index => index < count ? audit.Points[index].Largest : default);
        return
            count > 0
            && audit.Points[target] is var point
            && point.Time != audit.Reference.From
            && point.Error[point.Worst].LowerMagnitude > point.Error[point.Worst].Radius.ScaleByPowerOfTwo(8)
            ? target
            : null;
    }

    // Rows about equally far apart in time, with the first if it shows that the initial values were off.
    private static AuditedPoint[] StretchEnds(AuditResult audit, int target)
    {
        Rational from = audit.Reference.From,
            span = audit.Points[target].Time - from;
        List<AuditedPoint> ends =
            audit.Points[0].Time == from && audit.Points[0].Error.Any(error => !error.ContainsZero)
                ? [audit.Points[0]]
                : [];
        Rational Edge(int number) => from + span * number / MaxStretches;
        int passed = 0;
        Rational edge = Edge(1);
        for (int index = 0; index < target && passed < MaxStretches - 1; index++)
        {
            Rational time = audit.Points[index].Time;
            bool HasPassed() => passed < MaxStretches && time.CompareTo(edge) * span.Sign >= 0;
            if (HasPassed() && time != audit.Points[target].Time)
            {
                ends.Add(audit.Points[index]);
                while (HasPassed())
                {
                    edge = Edge(++passed + 1);
                }
            }
        }

        return [.. ends, audit.Points[target]];
    }

    // ⟨z, error⟩ at each end over its last value, for the dual that ends in one variable's unit vector. Balls lend
    // their wide exponent.
    private static double[] Weigh(March march, AuditedPoint[] ends, int[] components, int column)
    {
        int size = march.Request.System.Dimension,
            steps = march.Ledger.Count;
        var dual = new Ball[size];
        dual[components[column]] = Ball.One;
        double[] weighted = new double[ends.Length];
        for (int index = ends.Length - 1; index >= 0; index--)
        {
            for (; steps > march.Marks[index].Steps; steps--)
            {
                dual = Back(march.Ledger[steps - 1], dual);
            }

            Ball sum = Ball.Zero;
            for (int c = 0; c < components.Length; c++)
            {
                sum += dual[components[c]] * ends[index].Error[c];
            }

            weighted[index] = (sum / ends[^1].Error[column]).ToDouble();
        }

        return weighted;
    }

    private static Ball[] Back(LedgerEntry entry, Ball[] dual)
    {
        var earlier = new Ball[dual.Length];
        for (int column = 0; column < dual.Length; column++)
        {
            Ball sum = Ball.Zero;
            for (int row = 0; row < dual.Length; row++)
            {
                sum +=
                    dual[row]
                    * Ball.Exact(
                        BigFloat.FromDouble(
                            entry.Matrix[row * dual.Length + column],
                            entry.Scale[row] - entry.Scale[column]
                        ),
                        Bits
                    );
            }

            earlier[column] = Ball.Exact(sum.Midpoint, Bits);
        }

        return earlier;
    }
}
