using Mono.Cecil;

namespace Certode.Architecture.Tests;

/// <summary>An outermost type, with all that is nested in it: its lambdas and iterators too.</summary>
internal sealed record Unit(TypeDefinition Type, string[] Files)
{
    public bool IsTrusted => Files.All(Repository.IsTrusted);

    public IEnumerable<TypeDefinition> Types => WithNested(Type);

    /// <summary>The methods, fields and types that its instructions name.</summary>
    public IEnumerable<MemberReference> Operands =>
        from type in Types
        from method in type.Methods
        where method.HasBody
        from operand in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MemberReference>()
        select operand;

    /// <summary>The outermost types that its declarations and instructions name.</summary>
    public IEnumerable<TypeReference> NamedTypes =>
        Types.SelectMany(Declared).Concat(Operands.SelectMany(Named)).SelectMany(Parts).Select(Outermost);

    public static TypeReference Outermost(TypeReference type) =>
        type.GetElementType() is { DeclaringType: { } outer } ? Outermost(outer) : type.GetElementType();

    public override string ToString() => Type.Name;

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.SelectMany(WithNested).Prepend(type);

    private static IEnumerable<TypeReference> Declared(TypeDefinition type) =>
        [
            type.BaseType,
            .. Annotations(type),
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(Named),
            .. type.Methods.SelectMany(Annotations),
            .. type.Methods.Where(method => method.HasBody).SelectMany(InBody),
        ];

    private static IEnumerable<TypeReference> InBody(MethodDefinition method) =>
        [
            .. method.Body.Variables.Select(variable => variable.VariableType),
            .. method.Body.ExceptionHandlers.Select(handler => handler.CatchType),
        ];

    private static IEnumerable<TypeReference> Annotations<T>(T member)
        where T : ICustomAttributeProvider, IGenericParameterProvider =>
        [
            .. member.CustomAttributes.Select(attribute => attribute.AttributeType),
            .. member
                .GenericParameters.SelectMany(generic => generic.Constraints)
                .Select(limit => limit.ConstraintType),
        ];

    private static IEnumerable<TypeReference> Named(MemberReference member) =>
        member switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            GenericInstanceMethod method => [.. Named(method.ElementMethod), .. method.GenericArguments],
            MethodReference method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.Parameters.Select(parameter => parameter.ParameterType),
            ],
            _ => [],
        };

    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            null or GenericParameter or FunctionPointerType => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification compound => Parts(compound.ElementType),
            _ => [type],
        };
}
