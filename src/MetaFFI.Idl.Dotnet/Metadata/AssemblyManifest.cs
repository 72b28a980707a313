using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

internal sealed record AssemblyDependency(string Name, Version Version);

/// <summary>What a module says about itself. Names are read as raw strings, so no culture has to exist.</summary>
internal sealed class AssemblyManifest
{
    /// <summary>That of a 16,384-bit key, which is the most that RSA signing takes.</summary>
    private const int LongestKeyBytes = 2080;

    public AssemblyManifest(MetadataModule module)
    {
        MetadataReader reader = module.Reader;
        if (reader.IsAssembly)
        {
            AssemblyDefinition assembly = reader.GetAssemblyDefinition();
            var attributes = new AttributeSet(module, EntityHandle.AssemblyDefinition);
            Version = assembly.Version;
            BlobReader key = reader.GetBlobReader(assembly.PublicKey);
            PublicKey = Convert.ToHexStringLower(key.ReadBytes(Math.Min(key.Length, LongestKeyBytes)));
            Description = attributes.ReadString(KnownAttribute.AssemblyDescription);
            TargetFramework = attributes.ReadString(KnownAttribute.TargetFramework);
            TargetPlatform = attributes.ReadString(KnownAttribute.TargetPlatform);
            IsReferenceAssembly = attributes.Has(KnownAttribute.ReferenceAssembly);
            IsSatellite = module.ReadName(assembly.Culture).Length > 0
                && module.AssemblyName.EndsWith(".resources", StringComparison.OrdinalIgnoreCase);
        }

        References = [.. Bounded(reader.AssemblyReferences).Select(reader.GetAssemblyReference)
            .Select(reference => new AssemblyDependency(module.ReadName(reference.Name), reference.Version))
            .Distinct().OrderBy(reference => reference.Name, StringComparer.Ordinal)];
        ModuleFiles = [.. Bounded(reader.AssemblyFiles).Select(reader.GetAssemblyFile).Select(file => module.ReadName(file.Name))];
    }

    /// <summary>Null for a module that is not an assembly.</summary>
    public Version? Version { get; }

    public string? PublicKey { get; }

    public string? Description { get; }

    public string? TargetFramework { get; }

    /// <summary>Such as <c>Windows7.0</c>.</summary>
    public string? TargetPlatform { get; }

    public bool IsReferenceAssembly { get; }

    public bool IsSatellite { get; }

    public AssemblyDependency[] References { get; }

    /// <summary>The other files of a multi-file assembly.</summary>
    public string[] ModuleFiles { get; }

    /// <summary>The libraries behind every P/Invoke, private ones too: all must be there for the assembly to work.</summary>
    public static IEnumerable<string> ReadNativeLibraries(MetadataModule module)
    {
        MetadataReader reader = module.Reader;
        var libraries = new HashSet<ModuleReferenceHandle>();
        if (reader.GetTableRowCount(TableIndex.ImplMap) > 0)
        {
            foreach (MethodDefinitionHandle handle in reader.MethodDefinitions)
            {
                MethodDefinition method = reader.GetMethodDefinition(handle);
                if ((method.Attributes & MethodAttributes.PinvokeImpl) != 0 && method.GetImport().Module is { IsNil: false } library)
                {
                    libraries.Add(library);
                }
            }
        }

        // QCall is the runtime's name for itself. C++/CLI leaves the name empty for code in the same file.
        return Bounded(libraries).Select(library => module.ReadName(reader.GetModuleReference(library).Name))
            .Where(name => name is not ("" or "QCall")).Distinct().Order(StringComparer.Ordinal);
    }

    private static IReadOnlyCollection<T> Bounded<T>(IReadOnlyCollection<T> rows) =>
        rows.Count <= Limits.References ? rows : throw LimitExceededException.For("the number of references", Limits.References, "files");
}
