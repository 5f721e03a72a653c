using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Certode.Testing.Tests;

/// <summary>A serializer that cannot fill a type leaves it at its default, which would read as an exact zero.</summary>
public class PublicJsonTests
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Type[] Types =
    [
        .. Directory
            .GetFiles(AppContext.BaseDirectory, "Certode.*.dll")
            .Where(path => !path.EndsWith(".Tests.dll", StringComparison.Ordinal))
            .SelectMany(path => Assembly.LoadFrom(path).GetExportedTypes())
            .Where(type =>
                !type.IsAbstract && !type.IsEnum && !type.Name.EndsWith("JsonConverter", StringComparison.Ordinal)
            )
            .Select(type => type.IsGenericTypeDefinition ? type.MakeGenericType(typeof(Arbitrary.Ball)) : type),
    ];

    [Fact]
    public void NoResultLoadsFromNothing()
    {
        Assert.Contains(typeof(Studies.FactorSet), Types);
        IEnumerable<Type> results = Types.Where(type => !IsOptions(type));
        Assert.DoesNotContain(results, type => Loads("{}", type) || Loads("[]", type));
    }

    [Fact]
    public void WhatLoadsKeepsEveryField()
    {
        JsonTypeInfo[] loadable =
        [
            .. Types
                .Select(JsonSerializerOptions.Default.GetTypeInfo)
                .Where(info => info.Kind == JsonTypeInfoKind.Object)
                .Where(info => info.CreateObject is not null || info.ConstructorAttributeProvider is not null),
        ];
        Assert.Contains(loadable, info => info.Type == typeof(Adjoint.SolveOptions));
        Assert.Empty(loadable.SelectMany(LostFields));
    }

    private static IEnumerable<string> LostFields(JsonTypeInfo info) =>
        info
            .Type.GetFields(Instance)
            .Where(field => !IsOptions(info.Type) || info.Properties.Any(property => Backs(field, property)))
            .Where(field => !info.Properties.Any(property => Restores(property, field)))
            .Select(field => $"{info.Type}.{field.Name}");

    private static bool Restores(JsonPropertyInfo property, FieldInfo field) =>
        (property.Set is not null || property.AssociatedParameter is not null) && Backs(field, property);

    private static bool Backs(FieldInfo field, JsonPropertyInfo property) =>
        field.Name == $"<{property.Name}>k__BackingField";

    // Options have defaults by design, and internal hooks that no user sets.
    private static bool IsOptions(Type type) => type.Name.EndsWith("Options", StringComparison.Ordinal);

    private static bool Loads(string json, Type type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) is not null;
        }
        catch (Exception fault) when (fault is JsonException or NotSupportedException)
        {
            return false;
        }
    }
}
