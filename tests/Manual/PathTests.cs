using System.Text.RegularExpressions;

namespace Certode.Manual.Tests;

public class PathTests
{
    [Fact]
    public void EveryPathThatThePagesNameExists()
    {
        IEnumerable<string> assemblies = Repository.ProductFiles().Select(file => file.Split('/')[1]).Distinct();
        string pattern = $@"`((?:src|tests|bench|{string.Join('|', assemblies)})/[\w./-]+)`";
        var named = (
            from page in Page.All
            from match in Regex.Matches(page.Text, pattern)
            select (Page: page.Name, Path: match.Groups[1].Value)
        ).ToList();

        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.True(Exists(name.Path) || Exists($"src/{name.Path}"), "It does not exist."));
    }

    private static bool Exists(string path) => Path.Exists(Path.Join(Repository.Root, path));
}
