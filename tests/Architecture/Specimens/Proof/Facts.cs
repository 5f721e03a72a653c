namespace Certode.Architecture.Tests.Specimens;

[AttributeUsage(AttributeTargets.All)]
internal sealed class KernelOnlyAttribute : Attribute;

[method: KernelOnly]
internal class Fact(double value)
{
    public double Value => value;

    [KernelOnly]
    public double[] Registers { get; } = [];

    public static Fact Prove() => new(Workings.Run());
}

internal sealed record Rumour(double Value);

[KernelOnly]
internal static class Workings
{
    public static double Run() => 1;
}

internal static partial class Split;
