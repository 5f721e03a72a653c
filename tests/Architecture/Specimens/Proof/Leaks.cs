namespace Certode.Architecture.Tests.Specimens;

internal static class CallsInALambda
{
    public static Func<double> Bound() => () => Guess.Next();
}

internal static class CallsInAnIterator
{
    public static IEnumerable<double> Bounds()
    {
        yield return Guess.Next();
    }
}

internal static class NamesATypeArgument
{
    public static object Bounds() => Array.Empty<List<Guess[]>>();
}

internal interface ITakesAnEnum
{
    void Bound(Mood mood);
}

internal static class UsesAPackage
{
    public static void Bound() => Assert.Fail();
}

internal static class BorrowsAConstant
{
    public static double Bound() => Guess.Margin;
}
