using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Certode.Manual.Tests;

/// <summary>
/// Each C# block compiles by itself in a new project. One with "// prints" comments prints just those lines.
/// </summary>
public class SnippetTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly Regex Promise = new("(?<=// prints ).*");

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => Page.NamesOfThoseWith("csharp");

    [Theory]
    [MemberData(nameof(Pages))]
    public void EachSnippetCompilesAndPrintsWhatItSays(string name)
    {
        var page = new Page(name);
        foreach (string snippet in page.Blocks("csharp"))
        {
            byte[] program = Compile(snippet);
            string[] promised = [.. Promise.Matches(snippet).Select(comment => comment.Value)];
            string[] printed = promised.Length == 0 ? [] : Run(program, page.CreateFolder());
            if (Page.IsUpdating && printed.Length == promised.Length)
            {
                var lines = new Queue<string>(printed);
                page.Text = page.Text.Replace(
                    snippet,
                    Promise.Replace(snippet, _ => lines.Dequeue()),
                    StringComparison.Ordinal
                );
                continue;
            }

            Assert.True(
                promised.SequenceEqual(printed),
                $"{snippet}\nprints\n{string.Join('\n', printed)}\n{Page.UpdateAdvice}"
            );
        }
    }

    private static byte[] Compile(string snippet)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(snippet);
        bool hasStatements = tree.GetCompilationUnitRoot().Members.Any(member => member is GlobalStatementSyntax);
        OutputKind kind = hasStatements ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
        SyntaxTree[] sources = [tree, CSharpSyntaxTree.ParseText(ImplicitUsings)];
        using var image = new MemoryStream();
        IEnumerable<Diagnostic> errors = CSharpCompilation
            .Create("Snippet", sources, References, new(kind))
            .Emit(image)
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.False(errors.Any(), $"{snippet}\n{string.Join('\n', errors)}");
        return image.ToArray();
    }

    private static string[] Run(byte[] program, DirectoryInfo folder)
    {
        TextWriter console = Console.Out;
        string home = Environment.CurrentDirectory;
        using var printed = new StringWriter { NewLine = "\n" };
        try
        {
            Console.SetOut(printed);
            Environment.CurrentDirectory = folder.FullName;
            Assembly.Load(program).EntryPoint.Invoke(null, [Array.Empty<string>()]);
            return printed.ToString().TrimEnd().Split('\n');
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = home;
            folder.Delete(recursive: true);
        }
    }
}
