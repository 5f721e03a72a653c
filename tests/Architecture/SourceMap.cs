using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using CecilType = Mono.Cecil.TypeDefinition;

namespace Certode.Architecture.Tests;

/// <summary>
/// Finds a type's source files in the debug symbols, because trust goes by folder and not by namespace.
/// </summary>
internal sealed class SourceMap : IDisposable
{
    // The compiler lists here those files of a type that hold none of its method bodies.
    private static readonly Guid TypeDefinitionDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    private readonly MetadataReaderProvider provider;
    private readonly MetadataReader symbols;

    public SourceMap(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        bool isFound = image.TryOpenAssociatedPortablePdb(assembly, OpenIfPresent, out provider, out _);
        Assert.True(isFound, $"{assembly} has no debug symbols.");
        symbols = provider.GetMetadataReader();
    }

    /// <summary>The files of a type and of the types nested in it; none if the compiler wrote it.</summary>
    public string[] FilesOf(CecilType type) =>
        [
            .. DocumentsOf(type)
                .Distinct()
                .Select(document => Repository.Relative(symbols.GetString(symbols.GetDocument(document).Name)))
                .Where(Repository.IsHandWritten),
        ];

    public void Dispose() => provider.Dispose();

    private static FileStream OpenIfPresent(string path) => File.Exists(path) ? File.OpenRead(path) : null;

    private IEnumerable<DocumentHandle> DocumentsOf(CecilType type)
    {
        IEnumerable<DocumentHandle> withBodies =
            from method in type.Methods
            let handle = MetadataTokens.MethodDefinitionHandle((int)method.MetadataToken.RID)
            from point in symbols.GetMethodDebugInformation(handle).GetSequencePoints()
            select point.Document;
        return withBodies.Concat(DocumentsWithoutBodies(type)).Concat(type.NestedTypes.SelectMany(DocumentsOf));
    }

    private List<DocumentHandle> DocumentsWithoutBodies(CecilType type)
    {
        List<DocumentHandle> documents = [];
        foreach (
            var handle in symbols.GetCustomDebugInformation(MetadataTokens.EntityHandle(type.MetadataToken.ToInt32()))
        )
        {
            CustomDebugInformation information = symbols.GetCustomDebugInformation(handle);
            BlobReader rows = symbols.GetBlobReader(information.Value);
            while (symbols.GetGuid(information.Kind) == TypeDefinitionDocuments && rows.RemainingBytes > 0)
            {
                documents.Add(MetadataTokens.DocumentHandle(rows.ReadCompressedInteger()));
            }
        }

        return documents;
    }
}
