using System.Reflection.Metadata;
using System.Runtime.CompilerServices;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A row of the TypeRef table. The assembly it points to is opened only when it is resolved.</summary>
internal sealed class ReferencedType(
    MetadataModule module, EntityHandle scope, string @namespace, string metadataName, ReferencedType? enclosing)
    : NamedType(@namespace, metadataName, enclosing, ArityInName(metadataName), Recognize(@namespace, metadataName, enclosing))
{
    private StrongBox<Resolution>? _resolution;

    public override Resolution Resolve() => (_resolution ??= new(Find())).Value;

    private Resolution Find() => Enclosing is null
        ? TypeResolver.Resolve(module, scope, Namespace, MetadataName)
        : TypeResolver.ResolveNested(Enclosing.Resolve(), Namespace, MetadataName);
}
