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

/// <summary>The keys of an entity path. They are part of the format.</summary>
internal static class PathKeys
{
    public const string Assembly = "assembly";
    public const string Class = "class";
    public const string Callable = "callable";
    public const string Signature = "signature";
    public const string Field = "field";
    public const string Property = "property";
    public const string Getter = "getter";
    public const string Setter = "setter";
    public const string Release = "release";
    public const string InstanceRequired = "instance_required";
}
