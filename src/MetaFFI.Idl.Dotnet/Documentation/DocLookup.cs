using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Gives the comments of one module's types and members, following <c>inheritdoc</c> across assemblies.</summary>
internal sealed class DocLookup(DocFiles files, TypeHierarchy hierarchy, CrefResolver crefs, ModuleNotes notes)
{
    private readonly ConcurrentDictionary<DocFile, bool> _reported = new();

    public DocComment Find(DefinedType type, string documentationId) => Find(new DocTarget(type, null, documentationId));

    public DocComment Find(Member member, string documentationId) => Find(new DocTarget(member.Owner, member, documentationId));

    /// <summary>Passes on what is wrong with the module's own file, even if no comment is ever asked for.</summary>
    public void ReportProblemsOf(MetadataModule module) => Report(files.Of(module));

    private static DocComment WithParametersOf(Member? heir, Member? source, DocComment comment)
    {
        // An override may name its parameters differently, so they are matched by position.
        if (MethodOf(heir) is not { } to || MethodOf(source) is not { } from || comment.Parameters.Count == 0)
        {
            return comment;
        }

        var renamed = new Dictionary<string, string>();
        foreach ((ParameterRow own, ParameterRow inherited) in to.ReadParameters().Zip(from.ReadParameters()))
        {
            renamed.TryAdd(own.Name ?? "", comment.OfParameter(inherited.Name));
        }

        return comment with { Parameters = renamed };
    }

    private static MethodMember? MethodOf(Member? member) => member as MethodMember ?? (member as PropertyMember)?.AnyAccessor;

    private DocComment Find(DocTarget target)
    {
        int hopsLeft = Limits.InheritDocHops;
        return Find(target, target.Id, ref hopsLeft) ?? DocComment.Empty;
    }

    private DocComment? Find(DocTarget target, string startId, ref int hopsLeft)
    {
        DocComment? comment = Report(files.Of(target.Type))?.Find(target.Id, notes);
        if (comment is not { Inherits: true })
        {
            return comment;
        }

        // One budget for the whole search cuts cycles, and branches that meet again.
        if (hopsLeft-- <= 0)
        {
            notes.Warn($"inheritdoc of {startId} was cut: {LimitExceededException.ForChain("it", Limits.InheritDocHops).Message}");
            return comment.Inheriting(DocComment.Empty);
        }

        try
        {
            foreach (DocTarget source in comment.InheritsFrom is { } cref ? crefs.Resolve(cref, target.Type) : Ancestors(target))
            {
                if (Find(source, startId, ref hopsLeft) is { SaysAnything: true } inherited)
                {
                    return comment.Inheriting(
                        comment.InheritsFrom is null ? WithParametersOf(target.Member, source.Member, inherited) : inherited);
                }
            }
        }
        catch (Exception error) when (Damage.Is(error))
        {
            notes.Warn($"inheritdoc of {startId} could not be followed: {error.Message}");
        }

        return comment.Inheriting(DocComment.Empty);
    }

    private IEnumerable<DocTarget> Ancestors(DocTarget heir)
    {
        // System.Object's text would be wrong for any type that only means to inherit its interface's.
        bool canOverrideObject = heir.Member is MethodMember { IsConstructor: false };
        IEnumerable<Supertype> bases = TypeHierarchy.BaseTypesOf(heir.Type)
            .Where(each => canOverrideObject || each.Type.Known is not (KnownType.Object or KnownType.ValueType or KnownType.Enum));
        foreach (Supertype supertype in bases.Concat(TypeHierarchy.InterfacesOf(heir.Type)))
        {
            if (heir.Member is null)
            {
                yield return new DocTarget(supertype.Type, null, DocumentationId.Of(supertype.Type));
            }
            else if (hierarchy.FindCounterpart(supertype, heir.Member) is { } counterpart)
            {
                yield return new DocTarget(supertype.Type, counterpart, DocumentationId.Of(counterpart));
            }
            else if (heir.Member is MethodMember { IsConstructor: true })
            {
                // An abstract class's constructor is mostly protected, and so not among its public members.
                yield return new DocTarget(supertype.Type, null, DocumentationId.Of(heir.Member, DocumentationId.Of(supertype.Type)));
            }
        }
    }

    private DocFile? Report(DocFile? file)
    {
        if (file is { Warnings.Count: > 0 } && _reported.TryAdd(file, true))
        {
            foreach (string warning in file.Warnings)
            {
                notes.Warn(warning);
            }
        }

        return file;
    }
}
