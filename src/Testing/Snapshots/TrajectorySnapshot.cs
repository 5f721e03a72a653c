using System.Globalization;
using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Testing;

/// <summary>
/// The correctly rounded digits of an exact solution, as text. They belong to the problem, not to the run,
/// so they are the same on any processor and with any thread count, method, degree or step.
/// </summary>
public sealed class TrajectorySnapshot
{
    internal const string DigitsPrefix = "digits = ";
    internal const string TimePrefix = "t = ";
    internal const string Separator = " = ";

    private readonly string text;

    private TrajectorySnapshot(
        IEnumerable<SnapshotRow> rows,
        int digits,
        Rational? unreached = null,
        IReadOnlyList<CertifiedEvent>? events = null
    )
    {
        StringBuilder lines = new(DigitsPrefix + digits.ToString(CultureInfo.InvariantCulture));
        void Append(string time, IEnumerable<(string Name, Ball Value)> values)
        {
            lines.Append('\n').Append(TimePrefix).Append(time);
            foreach ((string name, Ball value) in values)
            {
                lines.Append("\n  ").Append(name).Append(Separator).Append(SnapshotValue.Write(value, digits));
            }
        }

        foreach (SnapshotRow row in rows)
        {
            Append(row.Time.ToString(), row.Names.Zip(row.Values));
        }

        foreach ((int index, CertifiedEvent found) in (events ?? []).Index())
        {
            Append(
                FormattableString.Invariant($"event {index + 1} ({found.Condition})"),
                [("its time", found.Time), .. found.State.Names.Zip(found.State)]
            );
        }

        text = lines + (unreached is { } end ? $"\nnot proved as far as {TimePrefix}{end}" : "");
    }

    /// <summary>
    /// A certificate's values at the times that were asked for, and its events. Where a ball does not decide its
    /// rounding, it is solved for again.
    /// </summary>
    /// <param name="certificate">A whole or partial certificate.</param>
    /// <param name="digits">The significant digits to keep; by default those that the solve asked for, or 15.</param>
    public static TrajectorySnapshot Of(Certificate certificate, int? digits = null)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        int kept = Checked(digits ?? certificate.Options.Digits ?? SolveOptions.DefaultDigits);

        // A partial certificate ends at a time that depends on its steps.
        HashSet<Rational> asked = [.. new Request(certificate.Problem, certificate.Options).Stops];
        SnapshotRow[] rows = [.. certificate.Points.Where(point => asked.Contains(point.Time)).Select(SnapshotRow.Of)];
        return new(
            Refinement.Refine(certificate, rows, kept),
            kept,
            certificate.Reached == certificate.To || certificate.EndsAtEvent ? null : certificate.To,
            Refinement.RefineEvents(certificate, kept)
        );
    }

    /// <summary>
    /// Some points of a trajectory, as they are. A ball that does not decide its rounding is kept as an enclosure.
    /// </summary>
    /// <param name="points">The points, such as a part of <see cref="Certificate.Points"/>.</param>
    /// <param name="digits">The significant digits to keep.</param>
    public static TrajectorySnapshot OfPoints(
        IEnumerable<CertifiedPoint> points,
        int digits = SolveOptions.DefaultDigits
    )
    {
        ArgumentNullException.ThrowIfNull(points);
        return new(points.Select(SnapshotRow.Of), Checked(digits));
    }

    /// <summary>Compares this snapshot with the text of an earlier one.</summary>
    /// <returns>A sentence that names the first time and component that moved, or null if none did.</returns>
    public string? FirstChangeFrom(string verified)
    {
        ArgumentNullException.ThrowIfNull(verified);
        return SnapshotComparison.FirstChange(verified, text);
    }

    /// <summary>The text that is stored.</summary>
    public override string ToString() => text;

    private static int Checked(int digits)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(digits);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(digits, SolveOptions.MaxDigits);
        return digits;
    }
}
