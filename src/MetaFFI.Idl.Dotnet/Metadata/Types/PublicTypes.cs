using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Lists the types that an assembly offers.</summary>
internal static class PublicTypes
{
    public static List<DefinedType> DefinedIn(MetadataModule module, bool withProtected, Workers workers)
    {
        TypeDefinitionHandle[] handles = [.. module.Reader.TypeDefinitions];
        return [.. workers.Map(handles, handle => IfOffered(module, handle, withProtected)).OfType<DefinedType>()];
    }

    /// <summary>
    /// The types that it offers and does not define, with those nested in them. A facade defines none, and offers all that it forwards.
    /// </summary>
    public static List<DefinedType> ExportedBy(MetadataModule module, bool isFacade, bool withProtected, ModuleNotes notes)
    {
        var types = new List<DefinedType>();
        var seen = new HashSet<DefinedType>();
        foreach (ExportedTypeHandle handle in module.Reader.ExportedTypes)
        {
            ExportedType exported = module.Reader.GetExportedType(handle);
            if (!IsOffered(module, exported.Implementation, isFacade))
            {
                continue;
            }

            Resolution target =
                TypeResolver.Resolve(module, exported.Implementation, module.ReadName(exported.Namespace), module.ReadName(exported.Name));
            if (target.MissingAssembly is { } missing)
            {
                notes.AddUnresolved(missing);
            }
            else if (target.Type is { IsVisible: true } type && seen.Add(type))
            {
                types.Add(type);
            }
        }

        for (int i = 0; i < types.Count; i++)
        {
            types.AddRange(types[i].Module.Types.NestedIn(types[i]).Where(nested => IsSeen(nested, withProtected)));
        }

        return types;
    }

    /// <summary>Each outermost type that it forwards, and the assembly that it sends callers to.</summary>
    public static IEnumerable<(string Type, string Assembly)> ForwardedBy(MetadataModule module) =>
        from handle in module.Reader.ExportedTypes
        let exported = module.Reader.GetExportedType(handle)
        where exported.Implementation.Kind == HandleKind.AssemblyReference
        let target = module.Reader.GetAssemblyReference((AssemblyReferenceHandle)exported.Implementation)
        select ($"{module.ReadName(exported.Namespace)}.{module.ReadName(exported.Name)}".TrimStart('.'), module.ReadName(target.Name));

    private static bool IsSeen(DefinedType type, bool withProtected) => withProtected ? type.IsVisibleToSubclasses : type.IsVisible;

    private static DefinedType? IfOffered(MetadataModule module, TypeDefinitionHandle handle, bool withProtected)
    {
        TypeAttributes visibility = module.Reader.GetTypeDefinition(handle).Attributes & TypeAttributes.VisibilityMask;
        bool mayBeSeen = visibility is TypeAttributes.Public or TypeAttributes.NestedPublic || withProtected;
        return mayBeSeen && module.Types.Get(handle) is var type && IsSeen(type, withProtected) && !type.IsEmbeddedCopy ? type : null;
    }

    /// <summary>
    /// A library's forwarders only keep old callers working: those types are now another library's. But nobody refers
    /// to a System.Private assembly, so a type forwarded there, as List is from System.Collections, is still the forwarder's.
    /// </summary>
    private static bool IsOffered(MetadataModule module, EntityHandle home, bool isFacade) => home.Kind switch
    {
        HandleKind.AssemblyFile => true,
        HandleKind.AssemblyReference =>
            isFacade
                || module.Reader.StringComparer.StartsWith(
                    module.Reader.GetAssemblyReference((AssemblyReferenceHandle)home).Name, "System.Private."),
        _ => false,
    };
}
