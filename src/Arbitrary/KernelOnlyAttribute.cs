namespace Certode.Arbitrary;

/// <summary>
/// Marks what only trusted code may use, because it makes a proved object or exposes one to change.
/// The architecture test enforces it (docs/internals/README.md).
/// </summary>
[AttributeUsage(
    AttributeTargets.Class
        | AttributeTargets.Struct
        | AttributeTargets.Constructor
        | AttributeTargets.Method
        | AttributeTargets.Property
)]
internal sealed class KernelOnlyAttribute : Attribute;
