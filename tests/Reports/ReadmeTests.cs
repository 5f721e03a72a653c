using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Reports.Tests;

public class ReadmeTests
{
    [Fact]
    public void TheExampleRuns()
    {
        TextWriter console = Console.Out;
        using var printed = new StringWriter();
        Console.SetOut(printed);
        try
        {
            Example();
        }
        finally
        {
            Console.SetOut(console);
        }

        // 2 asin(k sn(K - 10, k)) with k = sin(1/2), from mpmath.
        Ball exact = Ball.Parse("-0.998949814623850651730667870227408258818079126079063268433907 +/- 1e-58", 256);
        string[] lines = printed.ToString().Split(Environment.NewLine);
        Ball theta = Ball.Parse(lines[1], 256);
        Assert.Equal("certified", lines[0]);
        Assert.True(theta.Contains(exact) && theta.ProvedDigits >= 29, lines[1]);
        Assert.Contains("@ t0=0, total=10\n", File.ReadAllText("pendulum.html"));
        Assert.Contains("certode solve problem.ode --from 0 --to 10 --digits 30", File.ReadAllText("pendulum.html"));
        File.Delete("pendulum.html");
    }

    [Fact]
    public void TheExampleIsTheOneInTheReadme()
    {
        string[] readme = File.ReadAllLines(Path.Join(Root(), "README.md"));
        string[] shown = [.. readme.SkipWhile(line => line != "```csharp").Skip(1).TakeWhile(line => line != "```")];
        IEnumerable<string> compiled = File.ReadLines(ThisFile())
            .Select(line => line.Trim())
            .SkipWhile(line => line != "private static void Example()")
            .Skip(2)
            .TakeWhile(line => line != "}");

        Assert.Equal(
            ["using Certode.Adjoint;", "using Certode.Equations;", "using Certode.Reports;", "", .. compiled],
            shown
        );
    }

    [Fact]
    public void TheIndexListsEveryPage()
    {
        string readme = File.ReadAllText(Path.Join(Root(), "README.md"));

        string[] pages = Directory.GetFiles(Path.Join(Root(), "docs"), "*.md", SearchOption.AllDirectories);

        Assert.NotEmpty(pages);
        Assert.All(pages, page =>
            Assert.Contains($"({Path.GetRelativePath(Root(), page).Replace('\\', '/')})", readme)
        );
    }

    [Fact]
    public void EveryLinkBetweenPagesLeadsToAFile()
    {
        string[] pages = Directory.GetFiles(Path.Join(Root(), "docs"), "*.md", SearchOption.AllDirectories);
        IEnumerable<string> targets =
            from page in pages.Append(Path.Join(Root(), "README.md"))
            from link in Regex.Matches(File.ReadAllText(page), @"\]\(([\w./-]+\.\w+)[#)]")
            select Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value);

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(File.Exists(target), target));
    }

    private static void Example()
    {
        Problem pendulum = Problem.Create((t, u) => [u[1], -Expression.Sin(u[0])], [1, 0], ["theta", "omega"]);
        Certificate proof = Certifier.Solve(pendulum, new SolveOptions { To = 10, Digits = 30 });
        Console.WriteLine(proof.IsCertified ? "certified" : proof.Reason);
        Console.WriteLine(proof.Final["theta"]); // a midpoint +/- a proved radius
        File.WriteAllText("pendulum.html", proof.ToHtml());
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;

    private static string Root() => Path.GetFullPath(Path.Join(ThisFile(), "..", "..", ".."));
}
