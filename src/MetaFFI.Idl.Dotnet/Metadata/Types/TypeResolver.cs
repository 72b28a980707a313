using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Finds the modules that a module refers to.</summary>
internal interface IModuleLocator
{
    MetadataModule? FindAssembly(string simpleName);

    /// <summary>Another file of the same multi-file assembly.</summary>
    MetadataModule? FindModuleFile(MetadataModule beside, string fileName);
}

/// <summary>Follows a type's name through assemblies and forwarders. A missing or damaged dependency is a value, not an error.</summary>
internal static class TypeResolver
{
    public static Resolution Resolve(MetadataModule from, EntityHandle scope, string @namespace, string name)
    {
        MetadataModule current = from;
        (MetadataModule? target, string targetName) = Open(from, scope);
        for (int hops = 0; hops < Limits.ForwarderHops && target is not null; hops++)
        {
            try
            {
                current = target;
                EntityHandle found = current.Types.Find(@namespace, name);
                if (found.Kind != HandleKind.ExportedType)
                {
                    return Defined(current, found, targetName);
                }

                (target, targetName) = Open(current, current.Reader.GetExportedType((ExportedTypeHandle)found).Implementation);
            }
            catch (Exception error) when (current != from && Damage.Is(error))
            {
                break;
            }
        }

        return new Resolution(null, targetName);
    }

    public static Resolution ResolveNested(Resolution enclosing, string @namespace, string name)
    {
        if (enclosing.Type is not { } outer)
        {
            return enclosing;
        }

        try
        {
            return Defined(outer.Module, outer.Module.Types.Find(@namespace, name, outer.Handle), outer.Module.AssemblyName);
        }
        catch (Exception error) when (Damage.Is(error))
        {
            return new Resolution(null, outer.Module.AssemblyName);
        }
    }

    private static Resolution Defined(MetadataModule module, EntityHandle found, string assemblyName)
    {
        if (found.IsNil)
        {
            return new Resolution(null, assemblyName);
        }

        // Reading the shape now turns damage in a dependency into an unresolved type.
        DefinedType type = module.Types.Get((TypeDefinitionHandle)found);
        _ = type.Shape;
        return new Resolution(type, null);
    }

    private static (MetadataModule? Module, string Name) Open(MetadataModule from, EntityHandle scope)
    {
        MetadataReader reader = from.Reader;
        if (scope.IsNil || scope.Kind == HandleKind.ModuleDefinition)
        {
            return (from, from.AssemblyName);
        }

        string name = from.ReadName(scope.Kind switch
        {
            HandleKind.AssemblyReference => reader.GetAssemblyReference((AssemblyReferenceHandle)scope).Name,
            HandleKind.ModuleReference => reader.GetModuleReference((ModuleReferenceHandle)scope).Name,
            HandleKind.AssemblyFile => reader.GetAssemblyFile((AssemblyFileHandle)scope).Name,
            _ => throw new BadImageFormatException("a type is said to live in something that is not an assembly or a module"),
        });
        return (
            scope.Kind == HandleKind.AssemblyReference ? from.Locator.FindAssembly(name) : from.Locator.FindModuleFile(from, name), name);
    }
}
