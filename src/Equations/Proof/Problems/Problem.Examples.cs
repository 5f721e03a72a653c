using System.Text;
using Certode.Equations.Proof.Reader;

namespace Certode.Equations;

public sealed partial class Problem
{
    private const string ExampleExtension = ".ode";

    /// <summary>The names of the built-in examples, in alphabetical order.</summary>
    public static IReadOnlyList<string> ExampleNames
    {
        get
        {
            string[] names = Array.ConvertAll(typeof(Problem).Assembly.GetManifestResourceNames(), name =>
                name[..^ExampleExtension.Length]
            );
            Array.Sort(names, StringComparer.Ordinal);
            return names;
        }
    }

    /// <summary>A built-in example, such as <c>lorenz</c>.</summary>
    /// <exception cref="ProblemException">There is no such example.</exception>
    public static Problem Example(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        name = name.ToLowerInvariant();
        return OdeReader.Read(new(ExampleText(name), name + ExampleExtension), name);
    }

    /// <summary>The file of a built-in example, with its comments.</summary>
    internal static string ExampleText(string name)
    {
        using Stream stream = typeof(Problem).Assembly.GetManifestResourceStream(name + ExampleExtension)
            ?? throw new ProblemException(
                $"there is no example '{name}'; the examples are {string.Join(", ", ExampleNames)}"
            );
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Encoding.UTF8.GetString(bytes);
    }
}
