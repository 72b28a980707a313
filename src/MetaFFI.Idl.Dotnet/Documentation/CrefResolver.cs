using System.Collections.Concurrent;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// Something that may have a comment. The type says which file to look in; the member is null for a type, or one that is not public.
/// </summary>
internal sealed record DocTarget(DefinedType Type, Member? Member, string Id);

/// <summary>Finds what a documentation ID names, in an assembly or those it refers to.</summary>
internal sealed class CrefResolver(Dependencies dependencies)
{
    private readonly ConcurrentDictionary<(MetadataModule, string), DefinedType?> _types = new();
    private readonly ConcurrentDictionary<DefinedType, Dictionary<string, Member>> _members = new();

    public IEnumerable<DocTarget> Resolve(string cref, DefinedType context)
    {
        string name = cref is [_, ':', ..] ? cref[2..].Split('(', '~')[0] : "";
        string typeName = cref is ['T', ..] ? name : name[..Math.Max(0, name.LastIndexOf('.'))];
        if (_types.GetOrAdd((context.Module, typeName), key => FindType(key.Item1, key.Item2)) is not { } type)
        {
            // Perhaps one of the compiler's own types, which only the context's file has.
            return [new DocTarget(context, null, cref)];
        }

        Member? member = cref[0] == 'T' ? null : _members.GetOrAdd(type, IndexMembers).GetValueOrDefault(cref);
        return [new DocTarget(type, member, cref)];
    }

    private static Dictionary<string, Member> IndexMembers(DefinedType type) =>
        PublicMembers.Of(type).DistinctBy(DocumentationId.Of).ToDictionary(DocumentationId.Of);

    /// <summary>The ID does not say where the namespace ends and the enclosing types begin, so each split is tried.</summary>
    private static DefinedType? FindIn(MetadataModule module, string[] segments)
    {
        for (int split = segments.Length - 1; split >= 0; split--)
        {
            Resolution found = TypeResolver.Resolve(module, default(EntityHandle), string.Join('.', segments[..split]), segments[split]);
            if (found.Type is not null)
            {
                return segments[(split + 1)..].Aggregate(found, (outer, nested) => TypeResolver.ResolveNested(outer, "", nested)).Type;
            }
        }

        return null;
    }

    private DefinedType? FindType(MetadataModule context, string name)
    {
        string[] segments = name.Split('.');
        return segments.Length > Limits.TypeNesting ? null : dependencies.ManifestOf(context).References
            .Select(reference => dependencies.FindAssembly(reference.Name)).Prepend(context).OfType<MetadataModule>()
            .Select(module => FindIn(module, segments)).FirstOrDefault(type => type is not null);
    }
}
