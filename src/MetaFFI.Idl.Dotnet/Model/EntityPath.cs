namespace MetaFFI.Idl.Dotnet.Model;

internal enum EntityKind : byte
{
    Class,
    Release,
    Callable,
    FieldGetter,
    FieldSetter,
    PropertyGetter,
    PropertySetter,
}

/// <summary>What a runtime needs to find one entity. The values are already percent-encoded.</summary>
internal sealed record EntityPath(
    string Assembly,
    string Class,
    EntityKind Kind = EntityKind.Class,
    string? Member = null,
    string? Signature = null,
    bool InstanceRequired = false);
