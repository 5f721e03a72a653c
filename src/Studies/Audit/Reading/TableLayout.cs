namespace Certode.Studies;

/// <summary>Where a table's rows begin, and which columns hold what.</summary>
/// <param name="Start">The index of the first row among the lines.</param>
/// <param name="Width">The cells of a row.</param>
/// <param name="Columns">The column of the time, then that of each of <paramref name="Names"/>.</param>
/// <param name="Names">The variables.</param>
/// <param name="Header">The line that names the columns, if there is one.</param>
/// <param name="IsPositional">Whether the columns were taken in their order, for want of names.</param>
internal sealed record TableLayout(
    int Start,
    int Width,
    int[] Columns,
    string[] Names,
    TableLine? Header,
    bool IsPositional
);
