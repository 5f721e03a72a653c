using System.Globalization;
using static Certode.Testing.TrajectorySnapshot;

namespace Certode.Testing;

/// <summary>Finds the first line at which two snapshots cannot be of the same solution.</summary>
internal static class SnapshotComparison
{
    public static string? FirstChange(string verified, string received)
    {
        (int Number, string Text)[] before = Lines(verified),
            after = Lines(received);
        int digits = 0;
        string? time = null;
        foreach (((int number, string old), (_, string now)) in before.Zip(after))
        {
            if (old == now && now.StartsWith(TimePrefix, StringComparison.Ordinal))
            {
                time = now;
            }
            else if (old == now && time is null && now.StartsWith(DigitsPrefix, StringComparison.Ordinal))
            {
                _ = int.TryParse(now.AsSpan(DigitsPrefix.Length), CultureInfo.InvariantCulture, out digits);
            }
            else if (
                time is not null
                && old.Split(Separator) is [not "t" and var name, var oldValue]
                && now.Split(Separator) is [var newName, var newValue]
                && name == newName
            )
            {
                if (!SnapshotValue.Agree(oldValue, newValue, digits))
                {
                    return $"The trajectory first moved at {time}, in {name}: it was {oldValue} and is now {newValue}.";
                }
            }
            else if (old != now)
            {
                return $"Line {number} of the snapshot was '{old}' and is now '{now}'.";
            }
        }

        return before.Length > after.Length ? $"The trajectory now ends before '{before[after.Length].Text}'."
            : before.Length < after.Length ? $"The trajectory now goes on with '{after[before.Length].Text}'."
            : null;
    }

    private static (int Number, string Text)[] Lines(string text) =>
        [
            .. text.TrimStart('\uFEFF')
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, index) => (Number: index + 1, Text: line.Trim()))
                .Where(line => line.Text.Length > 0),
        ];
}
