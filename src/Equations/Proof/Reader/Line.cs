using System.Text;

namespace Certode.Equations.Proof.Reader;

/// <summary>One statement, after continued lines are joined, with the origin of each character.</summary>
internal sealed class Line(Source source, string text, int[] offsets)
{
    public string Text => text;

    /// <summary>Where a character came from. The index one past the end is allowed.</summary>
    public Place At(int index) => new(source, offsets[index]);

    /// <summary>Collects a line piece by piece.</summary>
    public sealed class Builder(Source source)
    {
        private readonly StringBuilder text = new();
        private readonly List<int> offsets = [];

        public int Length => text.Length;

        public void Append(char character, int offset)
        {
            text.Append(character);
            offsets.Add(offset);
        }

        public void Append(char character, Line origin, int index) => Append(character, origin.Offsets[index]);

        /// <summary>The line so far. The builder starts afresh.</summary>
        public Line Take()
        {
            offsets.Add(offsets.Count == 0 ? 0 : Math.Min(offsets[^1] + 1, source.Text.Length));
            Line line = new(source, text.ToString(), offsets.ToArray());
            text.Clear();
            offsets.Clear();
            return line;
        }
    }

    private int[] Offsets => offsets;
}
