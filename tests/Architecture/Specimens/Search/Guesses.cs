namespace Certode.Architecture.Tests.Specimens;

internal enum Mood
{
    Hopeful,
}

internal sealed class Guess
{
    public const double Margin = 2;

    public static double Next() => Fact.Prove().Value;
}

internal static class Forger
{
    public static Func<Fact> Make() => () => new(0);

    public static void Change(Fact fact) => fact.Registers[0] = 0;

    public static Func<double> Borrow() => Workings.Run;
}

internal sealed class Heir() : Fact(0);

internal static partial class Split
{
    public static double Part() => 0;
}
