using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Lists the types that an assembly offers.</summary>
internal static class PublicTypes
{
    public static List<DefinedType> DefinedIn(MetadataModule module, Workers workers)
    {
        TypeDefinitionHandle[] handles = [.. module.Reader.TypeDefinitions];
        return [.. workers.Map(handles, handle => IfPublic(module, handle)).OfType<DefinedType>()];
    }

    /// <summary>
    /// The types that it offers and does not define, with those nested in them. A facade defines none, and offers all that it forwards.
    /// </summary>
    public static List<DefinedType> ExportedBy(MetadataModule module, bool isFacade, ModuleNotes notes)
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
            types.AddRange(types[i].Module.Types.NestedIn(types[i]).Where(nested => nested.IsVisible));
        }

        return types;
    }

    private static DefinedType? IfPublic(MetadataModule module, TypeDefinitionHandle handle)
    {
        TypeAttributes visibility = module.Reader.GetTypeDefinition(handle).Attributes & TypeAttributes.VisibilityMask;
        bool mayBeVisible = visibility is TypeAttributes.Public or TypeAttributes.NestedPublic;
        return mayBeVisible && module.Types.Get(handle) is { IsVisible: true, IsEmbeddedCopy: false } type ? type : null;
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
