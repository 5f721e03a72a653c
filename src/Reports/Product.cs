namespace Certode.Reports;

/// <summary>What a result says of the program that made it.</summary>
internal static class Product
{
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
