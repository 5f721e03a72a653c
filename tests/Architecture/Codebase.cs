using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Certode.Architecture.Tests;

/// <summary>Compiled code, and the ways in which it can break the rules of docs/internals/README.md.</summary>
internal sealed class Codebase
{
    private readonly HashSet<string> assemblies = [];
    private readonly Dictionary<string, Unit> units = [];

    private Codebase(IEnumerable<string> paths)
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        foreach (string path in paths)
        {
            var module = ModuleDefinition.ReadModule(path, new() { AssemblyResolver = resolver, InMemory = true });
            using var sources = new SourceMap(path);
            assemblies.Add(module.Assembly.Name.Name);
            foreach (TypeDefinition type in module.Types)
            {
                if (sources.FilesOf(type) is { Length: > 0 } files)
                {
                    units.Add(type.FullName, new Unit(type, files));
                }
            }
        }
    }

    public static Codebase Product { get; } = new(Repository.ProductAssemblies());

    /// <summary>This assembly, whose Specimens folder breaks each rule on purpose.</summary>
    public static Codebase Specimens { get; } = new([typeof(Codebase).Assembly.Location]);

    public IEnumerable<Unit> Units => units.Values;

    private IEnumerable<Unit> Trusted => Units.Where(unit => unit.IsTrusted);

    private IEnumerable<Unit> Untrusted => Units.Where(unit => !unit.IsTrusted);

    public static bool IsKernelOnly(IMemberDefinition member) =>
        member is not null && (IsMarked(member) || IsMarked(PropertyOf(member)) || IsKernelOnly(member.DeclaringType));

    public TypeDefinition TrustedType(string name) => Assert.Single(Trusted, unit => unit.Type.Name == name).Type;

    /// <summary>Where trusted code names a type that is neither trusted nor part of .NET.</summary>
    public IEnumerable<string> ReferencesOutOfTheKernel() =>
        Report(
            from unit in Trusted
            from type in unit.NamedTypes
            where !MayBeTrusted(type)
            select $"{unit} -> {type.Name}"
        );

    /// <summary>The same for constants, which the compiler copies, so that only the source shows them.</summary>
    public IEnumerable<string> ConstantsFromOutsideTheKernel()
    {
        HashSet<string> constants =
        [
            .. from unit in Untrusted
            from type in unit.Types
            from field in type.Fields
            where field.IsLiteral && !field.IsPrivate
            select $"{type.Name}.{field.Name}",
        ];
        return Report(
            from unit in Trusted
            from file in unit.Files
            from match in Regex.Matches(File.ReadAllText(Path.Join(Repository.Root, file)), @"\b(?=(\w+\.\w+))")
            where constants.Contains(match.Groups[1].Value)
            select $"{Path.GetFileName(file)} -> {match.Groups[1].Value}"
        );
    }

    /// <summary>Where untrusted code uses a member that is marked, or belongs to a type that is.</summary>
    public IEnumerable<string> UsesOfKernelOnlyMembers() =>
        Report(
            from unit in Untrusted
            from member in MembersUsedBy(unit)
            where IsKernelOnly(member)
            select $"{unit} -> {member.DeclaringType.Name}.{member.Name}"
        );

    /// <summary>Untrusted code that is part of a trusted class, or derives from one, and so can change it.</summary>
    public IEnumerable<string> ExtensionsOfTrustedClasses()
    {
        IEnumerable<string> parts =
            from unit in Untrusted
            where unit.Files.Any(Repository.IsTrusted)
            select $"{unit} is partly trusted";
        IEnumerable<string> heirs =
            from unit in Untrusted
            from type in unit.Types
            where type.BaseType is not null && UnitOf(type.BaseType) is { IsTrusted: true }
            select $"{type.Name} derives from {type.BaseType.Name}";
        return Report(parts.Concat(heirs));
    }

    /// <summary>The ways in which untrusted code could make or change an object of a type.</summary>
    public static IEnumerable<string> OpeningsOf(TypeDefinition type)
    {
        IEnumerable<IMemberDefinition> makers = type.Methods.Where(method =>
            !method.IsPrivate && (method.IsConstructor || (method.IsSetter && !CanOnlyInitialise(method)))
        );
        IEnumerable<IMemberDefinition> fields = type.Fields.Where(field =>
            !(field.IsPrivate || field.IsInitOnly || field.IsLiteral)
        );
        return Report(
            makers.Concat(fields).Where(member => !IsKernelOnly(member)).Select(member => $"{type.Name}.{member.Name}")
        );
    }

    public IEnumerable<Unit> UsersOf(string member) =>
        Units.Where(unit => MembersUsedBy(unit).Any(used => $"{used.DeclaringType.Name}.{used.Name}" == member));

    /// <summary>The methods and fields of this codebase that a unit uses.</summary>
    public IEnumerable<IMemberDefinition> MembersUsedBy(Unit unit) =>
        from operand in unit.Operands.Distinct()
        where
            operand is not TypeReference && !operand.DeclaringType.IsArray && UnitOf(operand.DeclaringType) is not null
        select operand.Resolve() ?? throw new InvalidOperationException($"{operand} was not found.");

    private static bool IsMarked(ICustomAttributeProvider member) =>
        member is not null
        && member.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "KernelOnlyAttribute");

    private static PropertyDefinition PropertyOf(IMemberDefinition member) =>
        member.DeclaringType?.Properties.FirstOrDefault(property =>
            property.GetMethod == member || property.SetMethod == member
        );

    // An init accessor needs a constructor, unless a record lends its copy to a "with" expression.
    private static bool CanOnlyInitialise(MethodDefinition setter) =>
        setter.ReturnType.IsRequiredModifier
        && !setter.DeclaringType.IsValueType
        && setter.DeclaringType.Methods.All(method => method.Name != "<Clone>$");

    private static IEnumerable<string> Report(IEnumerable<string> faults) =>
        faults.Distinct().Order(StringComparer.Ordinal);

    private Unit UnitOf(TypeReference type) => units.GetValueOrDefault(Unit.Outermost(type).FullName);

    private bool MayBeTrusted(TypeReference type)
    {
        if (UnitOf(type) is { } unit)
        {
            return unit.IsTrusted;
        }

        string assembly = type.Scope is ModuleDefinition module ? module.Assembly.Name.Name : type.Scope.Name;
        bool isWrittenByTheCompiler = assemblies.Contains(assembly);
        return isWrittenByTheCompiler || assembly.StartsWith("System.", StringComparison.Ordinal);
    }
}
